"""The player's own place: the map, and what they have earned."""
