"""Bytes to a `Document`. The entry is `auditor.ingest.reading.read_document`."""
