"""Vendors' driver plugins: those installed, the folder of added ones, and a new one's trial."""
