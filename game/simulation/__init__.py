"""Simulated players, a profile's preview, and a level's rehearsal."""
