"""The screens of a run: its briefing, its board and its result, and the tasks around training."""
