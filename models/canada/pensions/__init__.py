"""Public pensions, employers' pension plans and registered retirement savings."""
