"""Roots of unity modulo primes."""

from functools import lru_cache
from itertools import accumulate, count, repeat
from typing import NamedTuple

import numpy as np
from flint import fmpz

from .integers import IntArray, prime_factors


class Embedding(NamedTuple):
    """A ring map from Z[ω] onto the integers modulo `prime`. `roots[j]` is the image of ω^j."""

    prime: int
    roots: IntArray


@lru_cache(maxsize=256)
def embedding(order: int, below: int) -> Embedding:
    """The embedding of Z[ω_order] for the largest suitable prime under `below`."""
    top = (below - 2) // order * order + 1
    prime = next(p for p in range(top, 1, -order) if fmpz(p).is_prime())
    candidates = (pow(g, (prime - 1) // order, prime) for g in count(2))
    root = next(
        r for r in candidates if all(pow(r, order // q, prime) != 1 for q in prime_factors(order))
    )
    powers = accumulate(repeat(root, order - 1), lambda a, b: a * b % prime, initial=1)
    return Embedding(prime, np.array(list(powers), dtype=np.int64))
