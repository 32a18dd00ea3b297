"""A second, closer look at the figures of a scan that are in doubt."""
