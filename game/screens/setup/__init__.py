"""The screens before play: the seizure question, the headset, the signal check and the settings."""
