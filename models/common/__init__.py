"""What several bundled models share."""
