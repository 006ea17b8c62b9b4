"""The methods that tell a target's epoch from a non-target's."""
