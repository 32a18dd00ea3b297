"""Whether a figure is right, wrong with proof, or only doubted."""
