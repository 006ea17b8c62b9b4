"""What play leads to: difficulty, stars, awards, and the daily dose."""
