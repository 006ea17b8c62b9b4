"""Makes the art and the sounds. In the checkout, run `python -m assets.scripts`."""
