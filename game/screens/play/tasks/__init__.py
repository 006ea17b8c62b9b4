"""The screens of the tasks before and after training."""
