"""Players, their results, and the files of each session."""
