"""A `Report` to one output format per module."""
