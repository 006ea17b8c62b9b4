"""The frame-by-frame script that a session runs on: its clock, scenes and pauses."""
