"""Measures of the EEG itself: signal quality, ERPs, the response's amplitude, and the screen's delay."""
