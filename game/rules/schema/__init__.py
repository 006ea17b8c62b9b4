"""What a profile file may hold: stages, arms, controllers, and the tasks around training."""
