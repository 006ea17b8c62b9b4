"""The database: its versions, its copies, and its repair."""
