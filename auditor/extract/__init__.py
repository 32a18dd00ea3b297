"""`Document` to figures. The entry is `auditor.extract.exhibits.read_exhibits`."""
