"""A recording, played through the same path as live EEG."""
