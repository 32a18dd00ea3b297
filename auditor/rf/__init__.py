"""Formulas, units and limits, as pure functions and tables of data."""
