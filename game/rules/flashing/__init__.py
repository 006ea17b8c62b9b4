"""What every game shares: boards, the order of flashes, its safety, and the evidence for a choice."""
