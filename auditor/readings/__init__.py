"""Search the proposals for the best-supported calculations, and record that support."""
