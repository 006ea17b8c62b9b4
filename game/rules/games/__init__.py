"""The games. Each module holds one game's rules, and the schema of its levels."""
