"""The pages after a run, and at the end of a session."""
