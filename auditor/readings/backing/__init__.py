"""What speaks for a reading, and what against it."""
