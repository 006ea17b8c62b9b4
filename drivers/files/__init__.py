"""Readers of the files that amplifiers' software writes. Each hands over the EEG channels in µV."""
