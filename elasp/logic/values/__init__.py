"""Numbers, dates, orders and the other data values, with their ranges."""
