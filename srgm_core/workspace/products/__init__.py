"""Keep a product's list, scan it, and work out its rows."""
