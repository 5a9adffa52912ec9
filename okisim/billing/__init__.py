"""One period's bill as itemised lines. Pure functions; the rules are numbered as in docs/billing.md."""
