"""Reports on a session, and on a player over time, each as one HTML file that needs nothing else."""
