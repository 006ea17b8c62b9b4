"""What is kept about a player: their safety record, prescription, notes, results and settings."""
