class DecodingError(Exception):
    """The signal or the settings do not allow decoding. The message names the cause."""
