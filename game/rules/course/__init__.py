"""The rules of a course of therapy: the check-up, reliable change, what is due, and the neglected side."""
