"""Corrections and decisions: their record, its file, and what they do to an audit."""
