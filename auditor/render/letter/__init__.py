"""The letter to the lab: what it says, and one module for each format."""
