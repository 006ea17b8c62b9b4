"""A session's folder: writing it, reading it, and repairing it after a crash."""
