from django.db import models
from django.utils import timezone


class Book(models.Model):
    title = models.CharField(max_length=200)
    copies = models.PositiveIntegerField(default=1)

    def open_loans(self):
        return self.loans.filter(returned=None)

    def is_available(self):
        return self.open_loans().count() < self.copies


class Loan(models.Model):
    book = models.ForeignKey(Book, models.CASCADE, related_name="loans")
    reader = models.CharField(max_length=100)
    returned = models.DateTimeField(null=True)

    def label(self):
        return f"{self.book.title}, lent to {self.reader}"

    def close(self):
        self.returned = timezone.now()
        self.save()
