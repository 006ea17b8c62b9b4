"""Finding, reading and editing profiles and levels."""
