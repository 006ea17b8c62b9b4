"""Arcade views and widgets. They draw a session's state and pass on keys, nothing else."""
