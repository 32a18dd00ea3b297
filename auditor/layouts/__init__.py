"""Proposals of which figures stand together. Several may claim the same figures, and none has to be right."""
