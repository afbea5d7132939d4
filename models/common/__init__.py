"""Helpers that several bundled models share: array arithmetic, life tables and data building."""
