"""Built-in levels and profiles."""
