"""Orders, from the basket to the invoice."""

import itertools
from decimal import Decimal

from .pricing import best_discount, tax_on
from .stock import OutOfStock

_numbers = itertools.count(1001)


class Line:
    def __init__(self, product, quantity):
        self.product = product
        self.quantity = quantity

    @property
    def subtotal(self):
        return self.product.price * self.quantity


class Order:
    def __init__(self, customer):
        self.number = next(_numbers)
        self.customer = customer
        self.lines = []
        self.shipped = None

    def add(self, product, quantity=1):
        self.lines.append(Line(product, quantity))
        return self

    def ship(self, stock, today):
        """Ships all of the order or none of it."""
        for line in self.lines:
            missing = line.quantity - stock.available(line.product.sku, today)
            if missing > 0:
                raise OutOfStock(line.product.sku, missing)
        for line in self.lines:
            stock.take(line.product.sku, line.quantity, today)
        self.shipped = today

    def charges(self, discounts):
        for line in self.lines:
            yield f"{line.quantity} x {line.product.title}", line.subtotal
            discount = best_discount(line, discounts)
            if discount is not None:
                yield "  " + discount.label, -discount.saving(line)
        yield "tax", sum((tax_on(line) for line in self.lines), Decimal(0))


def invoice(order, discounts, width=40):
    rows = [f"Order {order.number} for {order.customer}, shipped {order.shipped}"]
    total = Decimal(0)
    for label, amount in order.charges(discounts):
        rows.append(label.ljust(width, ".") + f"{amount:>8.2f}")
        total += amount
    rows.append("total".ljust(width) + f"{total:>8.2f}")
    return "\n".join(rows)
