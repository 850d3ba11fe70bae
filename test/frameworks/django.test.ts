import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { py } from "../harness.js";
import { DJANGO, findingsOf, signaturesOf } from "./harness.js";

const folder = new URL("../../examples/library/", import.meta.url);
const sources = readdirSync(folder).filter((name) => name.endsWith(".py"));
const EXAMPLE = Object.fromEntries(
  sources.map((name) => [`library/${name}`, readFileSync(new URL(name, folder), "utf8")]),
);

it("types the example's views, querysets and reverse relations", async () => {
  expect(await signaturesOf(EXAMPLE, DJANGO)).toMatchObject({
    open_loans: "QuerySet[Loan]",
    "matching.queryset": "QuerySet[Book]",
    "search.request": "HttpRequest",
    "lend.book": "Book",
    lend: "Loan | None",
    "post.book_id": "int",
    post: "HttpResponse",
  });
  expect(await findingsOf(EXAMPLE, DJANGO)).toEqual([]);
});

it("gives a field's value on an instance, and takes other values for it", async () => {
  const program = py`
    from django.db import models
    class Book(models.Model):
        title = models.CharField()
        note = models.CharField(null=True)
        sequel = models.ForeignKey("self", models.CASCADE)
    def title(book: Book): return book.title
    def note(book: Book): return book.note
    def sequel(book: Book): return book.sequel
    def prequels(book: Book): return book.book_set.first()
    def attribute(): return Book.title
    Book().title = 7
  `;
  expect(await signaturesOf(program, DJANGO)).toMatchObject({
    title: "str",
    note: "str | None",
    sequel: "Book",
    prequels: "Book | None",
    attribute: "Any",
  });
  expect(await findingsOf(program, DJANGO)).toEqual([]);
});

it("knows a request or a form from a model that has the same member", async () => {
  const program = py`
    from django.db import models
    class Seat(models.Model):
        user = models.CharField()
    def owner(request): return request.user
    def valid(form): return form.save()
  `;
  expect(await signaturesOf(program, DJANGO)).toMatchObject({
    "owner.request": "HttpRequest",
    "valid.form": "BaseModelForm",
  });
});

it("gives a signal's receiver its sender", async () => {
  const program = py`
    from django.db import models
    from django.dispatch import receiver
    class Book(models.Model): pass
    @receiver(models.signals.post_save, sender=Book)
    def saved(sender, instance, created, **kwargs): pass
  `;
  expect(await signaturesOf(program, DJANGO)).toMatchObject({
    "saved.sender": "type[Book]",
    "saved.instance": "Book",
    "saved.created": "bool",
  });
});

it("lets the body refute a usual name", async () => {
  const program = py`
    import django
    def parse(qs): return qs.split("&")
    def predict(model): return model.predict()
    def count(model): return model.objects.count()
  `;
  expect(await signaturesOf(program, DJANGO)).toMatchObject({
    "parse.qs": "str",
    "predict.model": "Any",
    "count.model": "type[Model]",
  });
});

it("does not take a serializer of many for one of its class", async () => {
  const installed = { "rest_framework.py": "class Serializer:\n    def __new__(cls, *args, **kwargs): pass\n" };
  const program = py`
    from rest_framework import Serializer
    def one(): return Serializer(1)
    def several(): return Serializer([1], many=True)
  `;
  expect(await signaturesOf(program, installed)).toMatchObject({ one: "Serializer", several: "Any" });
});
