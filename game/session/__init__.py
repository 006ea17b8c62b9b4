"""Joins rules, a driver and a decoder, on a clock that is passed in."""
