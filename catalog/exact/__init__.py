"""Cyclotomic numbers, polynomials, their syntax, and certified linear algebra."""
