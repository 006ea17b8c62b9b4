"""A run, which goes one way: plan, play, rate and judge, store."""
