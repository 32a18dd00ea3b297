"""Worker processes that can be ended, so that no file hangs a command or takes all memory."""
