"""Scenarios set against each other: paired differences, winners, spreads and cost-effectiveness."""
