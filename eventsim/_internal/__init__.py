"""The engine and its tools. Nothing here is public, and any release may change it."""
