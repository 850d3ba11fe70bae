"""One day at the depot. Run it with `python3 -m depot`."""

from datetime import date, timedelta

from .catalog import Catalog, Category
from .orders import Order, invoice
from .pricing import OneFree, PercentOff
from .stock import Batch, OutOfStock, Stock

PRODUCTS = """
# sku    category  price  title
TEA-1    food       3.20  Green tea
TEA-2    food       4.10  Smoked tea
SAW-7    tools     18.50  Folding saw
MAP-3    books     12.00  Atlas of tea gardens
"""


def fill_shelves(catalog, today):
    stock = Stock()
    spring = today - timedelta(days=90)
    stock.receive(catalog["TEA-1"], Batch(20, spring, expires=today - timedelta(days=1)))
    stock.receive(catalog["TEA-1"], Batch(8, today, expires=today + timedelta(days=60)))
    stock.receive(catalog["SAW-7"], Batch(2, spring))
    stock.receive(catalog["MAP-3"], Batch(5, spring))
    return stock


def main():
    today = date(2024, 6, 3)
    catalog = Catalog()
    catalog.load(PRODUCTS)
    stock = fill_shelves(catalog, today)
    discounts = [PercentOff(15, Category.BOOKS), OneFree(3)]
    print(len(catalog), "products; about tea:", list(catalog.search("tea")))
    print("cheapest food:", catalog.cheapest(Category.FOOD))

    orders = [
        Order("Ines").add(catalog["TEA-1"], 6).add(catalog["MAP-3"]),
        Order("Tomas").add(catalog["SAW-7"]).add(catalog["TEA-1"], 4),
    ]
    for order in orders:
        try:
            order.ship(stock, today)
        except OutOfStock as error:
            print(f"Order {order.number} waits: {error}")
        else:
            print(invoice(order, discounts))
    print("left:", stock.levels(today))


if __name__ == "__main__":
    main()
