"""The window and what is drawn in it. Nothing here knows a session or a particular screen."""
