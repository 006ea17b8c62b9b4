"""What leaves the data folder: CSV, BIDS, a player's bundle, and backups."""
