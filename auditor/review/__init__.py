"""A person's review of an audit: `saved` keeps and applies it, and `desk` is the page on which it is made."""
