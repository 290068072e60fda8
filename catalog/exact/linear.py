"""Exact linear algebra for matrices of roots of unity, given by their exponents."""

from collections.abc import Sequence
from functools import lru_cache
from math import gcd, log2

import numpy as np
from flint import fmpq_mat, fmpq_poly, fmpz_mat, nmod_mat

from .. import limits
from ..errors import OutOfReach
from .cyclotomic import ZERO, Cyclotomic, common_order, from_polynomial, lift, modulus
from .integers import IntArray, blocks, totient
from .modular import Embedding


def _matrix(entries: IntArray) -> fmpz_mat:
    return fmpz_mat(entries.shape[0], entries.shape[1], entries.ravel().tolist())


def pivot_columns(exponents: IntArray, field: Embedding) -> list[int]:
    """The columns that raise the rank modulo a prime. They are independent over the complex too."""
    reduced, rank = nmod_mat(_matrix(field.roots[exponents]), field.prime).rref()
    pivots: list[int] = []
    column = 0
    while len(pivots) < rank:
        if reduced[len(pivots), column]:
            pivots.append(column)
        column += 1
    return pivots


def prime_proves_dependence(size: int, order: int, prime: int) -> bool:
    """Whether a minor of this size that vanishes modulo `prime` must be zero.

    Its norm would be a multiple of the prime, and Hadamard's inequality bounds the norm. A minor
    of signs is also a multiple of 2^(size-1).
    """
    bits = totient(order) * size * log2(size) / 2 - (size - 1 if order == 2 else 0)
    return bits + 1 < log2(prime)


def check_size(unknowns: int, order: int) -> None:
    size = unknowns * totient(order)
    if size > limits.SYSTEM_SIZE:
        raise OutOfReach(
            f"{unknowns:,} nodes on roots of order {order} need an exact system of size "
            f"{size:,}, and the limit is {limits.SYSTEM_SIZE:,}."
        )


@lru_cache(maxsize=16)
def _coordinates(order: int) -> IntArray:
    """Row j holds ω^j in the basis 1, ω, …, ω^(φ-1)."""
    size = totient(order)
    top = -np.array([int(c) for c in modulus(order).numer().coeffs()[:-1]])
    rows = np.eye(order, size, dtype=np.int64)
    for j in range(size, order):
        rows[j, 1:] = rows[j - 1, :-1]
        rows[j] += rows[j - 1, -1] * top
    return rows


def _expand(exponents: IntArray, order: int, width: int) -> fmpz_mat:
    """Replace each root by the first `width` columns of its multiplication matrix."""
    entries = _coordinates(order)[(exponents[:, :, None] + np.arange(width)) % order]
    return _matrix(entries.transpose(0, 3, 1, 2).reshape(-1, exponents.shape[1] * width))


def solve(exponents: IntArray, order: int, right: Sequence[Cyclotomic]) -> list[Cyclotomic]:
    """The x with Σ_j ω^exponents[i, j]·x_j = right[i], for an invertible matrix."""
    common = gcd(order, int(np.gcd.reduce(exponents, axis=None)))
    exponents, order = exponents // common, order // common
    check_size(len(exponents), order)
    size = totient(order)
    # The right side may lie in another field. Solving for each of its rational coordinates keeps
    # the matrix in the small one.
    outer = common_order({value.order for value in right})
    polys = [lift(value, outer) % modulus(outer) for value in right]
    used = sorted({j for poly in polys for j, c in enumerate(poly.coeffs()) if c})
    if not used:
        return [ZERO] * len(right)
    if len(used) * (len(right) * size) ** 2 > 4 * limits.SYSTEM_SIZE**2:
        raise OutOfReach(f"moments in the field of order {outer:,} make the system too large.")
    sides = fmpq_mat(len(right) * size, len(used))
    for i, poly in enumerate(polys):
        for column, j in enumerate(used):
            sides[i * size, column] = poly[j]
    solution = fmpq_mat(_expand(exponents, order, size)).solve(sides)
    result = [ZERO] * len(right)
    for j, column_values in zip(used, solution.transpose().tolist()):
        for i in range(len(right)):
            part = from_polynomial(order, fmpq_poly(column_values[i * size : (i + 1) * size]))
            result[i] = result[i] + part * Cyclotomic.root(outer, j) if j else part
    return result


def depend_on_earlier(kept: IntArray, skipped: IntArray, ranks: IntArray, order: int) -> bool:
    """Whether each column c of `skipped` is spanned by the first `ranks[c]` columns of `kept`.

    `kept` must be square and invertible.
    """
    check_size(len(kept), order)
    size = totient(order)
    if skipped.shape[1] * (len(kept) * size) ** 2 > limits.CERTIFICATE_WORK:
        raise OutOfReach(f"proving {skipped.shape[1]:,} monomials dependent is past the limit.")
    matrix = _expand(kept, order, size)
    for columns in blocks(np.arange(skipped.shape[1]), len(kept) * size):
        solution = zip(*matrix.solve(_expand(skipped[:, columns], order, 1)).tolist())
        if any(any(row[rank * size :]) for row, rank in zip(solution, ranks[columns].tolist())):
            return False
    return True
