"""Families of designs, each a tree that can be walked in pieces."""
