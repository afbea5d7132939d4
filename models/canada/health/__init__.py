"""Disability and health utility, and what they do to the rest of a life."""
