"""P300 decoding: from EEG samples and flash onsets to evidence for each flash.

Arrays go in and out. Nothing here touches a file or holds a sentence for the user. Unless a docstring says
otherwise, epochs are shaped (flashes, channels, bins) and are in µV.
"""
