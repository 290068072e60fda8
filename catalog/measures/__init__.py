"""Measures on C^k, each known through its moments."""
