"""Readers of the files that amplifiers' software writes. Each hands over all of a file's signals."""
