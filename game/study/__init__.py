"""A study as a whole: its participants, their measures, the statistics, and simulated cohorts."""
