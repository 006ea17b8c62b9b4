"""A patient's course of therapy: its facts, its check-ups, and the weekly review."""
