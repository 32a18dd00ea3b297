"""The desk over HTTP: the server, its guards, its addresses and what they answer."""
