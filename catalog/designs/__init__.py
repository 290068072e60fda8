"""Designs and what follows from their points alone."""
