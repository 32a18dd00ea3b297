"""Errors whose message is written for the user."""


class UnreadableError(Exception):
    """A file cannot be read. The message gives the cause; the caller adds the file's name."""


class UsageError(Exception):
    """The command, a setting or an output path is wrong."""
