"""What is on the shelves, batch by batch."""

from collections import deque


class OutOfStock(Exception):
    def __init__(self, sku, missing):
        super().__init__(f"{missing} more of {sku} needed")
        self.sku = sku
        self.missing = missing


class Batch:
    def __init__(self, quantity, received, expires=None):
        self.quantity = quantity
        self.received = received
        self.expires = expires

    def is_fresh(self, today):
        return self.expires is None or today <= self.expires


class Stock:
    def __init__(self):
        self._batches = {}

    def receive(self, product, batch):
        if product.sku not in self._batches:
            self._batches[product.sku] = deque()
        self._batches[product.sku].append(batch)

    def fresh_batches(self, sku, today):
        if sku in self._batches:
            for batch in self._batches[sku]:
                if batch.is_fresh(today):
                    yield batch

    def available(self, sku, today):
        return sum(batch.quantity for batch in self.fresh_batches(sku, today))

    def take(self, sku, quantity, today):
        """Takes from the oldest batches first."""
        for batch in self.fresh_batches(sku, today):
            taken = min(batch.quantity, quantity)
            batch.quantity -= taken
            quantity -= taken

    def levels(self, today):
        return {sku: self.available(sku, today) for sku in sorted(self._batches)}
