"""One turn at the board. This is the only code that flashes cells for a player."""
