"""Stock keeping and order fulfilment for a small warehouse."""
