"""The scripts that draw the game's pictures."""
