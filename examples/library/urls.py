from django.urls import path

from . import views

urlpatterns = [
    path("", views.search, name="search"),
    path("<int:book_id>/borrow/", views.Borrow.as_view()),
]
