"""A session's folder: writing it, reading it, and mending it after a crash."""
