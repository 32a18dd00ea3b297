"""What words, symbols, units and sizes suggest about a figure. Cues give weights, and never decide."""
