from django.http import JsonResponse
from django.shortcuts import get_object_or_404, redirect
from django.views import View

from .models import Book, Loan


def matching(queryset, text):
    return queryset.filter(title__icontains=text)


def search(request):
    books = matching(Book.objects.all(), request.GET.get("q", ""))
    return JsonResponse({"titles": [book.title for book in books]})


def lend(book, reader):
    return Loan.objects.create(book=book, reader=reader) if book.is_available() else None


class Borrow(View):
    def post(self, request, book_id):
        lend(get_object_or_404(Book, pk=book_id), request.POST["reader"])
        return redirect("search")
