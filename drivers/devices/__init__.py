"""The drivers of real amplifiers. Each loads its libraries only when it is opened."""
