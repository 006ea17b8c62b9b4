"""From a headset's driver to scored flashes, beside the frames."""
