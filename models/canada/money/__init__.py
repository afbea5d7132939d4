"""Money: each person's yearly accounts and wealth, and prices, wages and returns."""
