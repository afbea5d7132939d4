"""Health: disability, the Health Utilities Index, and their effects on mortality and work."""
