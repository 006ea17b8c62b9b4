"""The path from a headset's driver to scored flashes. It runs in the background, and blocks no frame."""
