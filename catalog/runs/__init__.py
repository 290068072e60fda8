"""Populate runs: chunks, executors and checkpoints."""
