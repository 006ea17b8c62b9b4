"""The therapist's screens: the caseload, a player, and the profile editor."""
