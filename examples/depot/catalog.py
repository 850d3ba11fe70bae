"""The products on sale."""

import re
from decimal import Decimal
from enum import Enum

LINE = re.compile(r"(?P<sku>[A-Z]{3}-\d+)\s+(?P<category>\w+)\s+(?P<price>[\d.]+)\s+(?P<title>.+)")


class Category(Enum):
    FOOD = "food"
    TOOLS = "tools"
    BOOKS = "books"

    def is_taxed(self):
        return self is not Category.FOOD


class Product:
    def __init__(self, sku, title, category, price):
        self.sku = sku
        self.title = title
        self.category = category
        self.price = price

    def __repr__(self):
        return f"<{self.sku} {self.title}>"

    @classmethod
    def parse(cls, line):
        found = LINE.fullmatch(line.strip())
        if found is None:
            raise ValueError("not a product: " + line)
        return cls(found["sku"], found["title"], Category(found["category"]), Decimal(found["price"]))


class Catalog:
    def __init__(self):
        self._products = {}

    def __len__(self):
        return len(self._products)

    def __getitem__(self, sku):
        return self._products[sku]

    def load(self, text):
        for line in text.splitlines():
            if line.strip() and not line.startswith("#"):
                product = Product.parse(line)
                self._products[product.sku] = product

    def search(self, word, category=None):
        """Yields the products whose title holds the word."""
        for product in self._products.values():
            if category is not None and product.category is not category:
                continue
            if word.lower() in product.title.lower():
                yield product

    def cheapest(self, category):
        best = None
        for product in self.search("", category):
            if best is None or product.price < best.price:
                best = product
        return best
