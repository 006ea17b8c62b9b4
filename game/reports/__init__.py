"""Reports on a session and on a course, each as one HTML or PDF file that needs nothing else."""
