"""The tasks before and after training: moving dots and questionnaires."""
