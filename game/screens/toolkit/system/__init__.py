"""What the window needs of the operating system: frame pacing, key times, sound and speech."""
