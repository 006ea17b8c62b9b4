"""The game: rules, sessions, records, screens and commands."""
