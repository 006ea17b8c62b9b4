"""The screen of a turn: the board, and all that is around it."""
