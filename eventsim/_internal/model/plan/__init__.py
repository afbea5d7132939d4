"""A set of modules, checked and laid out for the engines."""
