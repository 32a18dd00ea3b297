"""`mpe-audit serve`: the local page. Only that command imports it."""
