"""Deriving the tables in `data` from the paper's figures and official counts."""
