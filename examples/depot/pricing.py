"""Discounts and tax."""

from decimal import ROUND_HALF_UP, Decimal

TAX_RATE = Decimal("0.20")


def to_cents(amount):
    return amount.quantize(Decimal("0.01"), ROUND_HALF_UP)


def tax_on(line):
    if line.product.category.is_taxed():
        return to_cents(line.subtotal * TAX_RATE)
    return Decimal(0)


class Discount:
    def __init__(self, label):
        self.label = label

    def saving(self, line):
        raise NotImplementedError


class PercentOff(Discount):
    def __init__(self, percent, category):
        super().__init__(f"{percent}% off {category.value}")
        self.percent = percent
        self.category = category

    def saving(self, line):
        if line.product.category is not self.category:
            return Decimal(0)
        return to_cents(line.subtotal * self.percent / 100)


class OneFree(Discount):
    def __init__(self, every):
        super().__init__(f"one in {every} free")
        self.every = every

    def saving(self, line):
        return line.product.price * (line.quantity // self.every)


def best_discount(line, discounts):
    """Discounts do not stack: the customer gets the largest."""
    useful = [discount for discount in discounts if discount.saving(line) > 0]
    if not useful:
        return None
    return max(useful, key=lambda discount: discount.saving(line))
