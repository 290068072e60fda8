"""Bases, weights, verdicts and precision."""
