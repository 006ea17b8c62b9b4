"""Art that ships with the game."""
