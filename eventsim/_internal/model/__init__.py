"""What a module's author writes with. The `eventsim` package exports the public names."""
