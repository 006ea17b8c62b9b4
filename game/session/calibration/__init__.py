"""The session's decoders: their flashes, fitting, the returning player's check, and learning from play."""
