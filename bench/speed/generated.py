"""Programs of any length that are one connected whole, for measuring how cost grows."""

from pathlib import Path

UNITS_PER_MODULE = 25

FIRST = """
def total0(items, factor=1):
    return len(items) * factor
"""

# Each unit calls the one before it, so no part of the program can be cut off.
UNIT = """
class Order{n}:
    def __init__(self, name, price):
        self.name = name
        self.price = price
        self.tags = []

    def label(self, prefix=None):
        if prefix is None:
            return self.name.upper()
        return prefix + ", ".join(self.tags)


def total{n}(items, factor=1):
    orders = {{}}
    for index, item in enumerate(items):
        orders[item] = Order{n}(item, index * factor)
        orders[item].tags.append(item)
    labels = [order.label("#") for order in orders.values()]
    return total{before}(labels, factor) + sum(order.price for order in orders.values())
"""


def write_program(package: Path, lines: int) -> None:
    package.mkdir(parents=True)
    (package / "part0.py").write_text(FIRST)
    modules = max(1, lines // (UNITS_PER_MODULE * UNIT.count("\n")))
    for module in range(1, modules + 1):
        first = (module - 1) * UNITS_PER_MODULE
        units = (UNIT.format(n=n + 1, before=n) for n in range(first, first + UNITS_PER_MODULE))
        (package / f"part{module}.py").write_text(f"from .part{module - 1} import total{first}\n" + "".join(units))
    last = modules * UNITS_PER_MODULE
    (package / "__init__.py").write_text(f'from .part{modules} import total{last}\n\ntotal{last}(["tea"], 2)\n')


def write_small_file(package: Path) -> None:
    """About 30 lines."""
    package.mkdir(parents=True)
    tail = '\n\ndef describe(order, width=20):\n    return order.label().ljust(width)\n\n\nprint(total1(["tea"], 2))\n'
    (package / "__init__.py").write_text(FIRST + UNIT.format(n=1, before=0) + tail)
