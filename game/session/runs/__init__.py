"""A run, which goes one way: plan, play, judge, store."""
