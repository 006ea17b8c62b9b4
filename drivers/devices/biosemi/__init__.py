"""BioSemi's ActiveTwo, through ActiView or directly over USB."""
