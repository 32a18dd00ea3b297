"""Calculations to checks and findings. The entry is `auditor.checks.review.review`."""
