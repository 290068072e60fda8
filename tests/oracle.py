"""The definitions, written as plainly as possible, to hold the fast paths against.

Only the arithmetic of `Cyclotomic` and the measures' moments come from the package. Both are tested
on their own.
"""

from fractions import Fraction
from functools import cache
from itertools import permutations, product
from math import inf, prod

from catalog import Cyclotomic
from tests.support import grid

ZERO = Cyclotomic(0)
ORDER_KEYS = {
    "degrevlex": lambda v: (sum(v), [-power for power in reversed(v)]),
    "deglex": lambda v: (sum(v), v),
    "lex": lambda v: v,
}


@cache
def value(alpha, point, levels):
    turn = sum(Fraction(a * j, m) for a, j, m in zip(alpha, point, levels))
    return Cyclotomic.root(turn.denominator, turn.numerator)


def nodes(design):
    return list(map(tuple, design.nodes.tolist()))


def column(design, alpha):
    return [value(tuple(alpha), node, design.levels) for node in nodes(design)]


def cubature(design, weights, alpha):
    return sum((w * x for w, x in zip(weights, column(design, alpha))), ZERO)


def equal_weights(design):
    return [Cyclotomic(Fraction(int(n), len(design))) for n in design.repeats]


def coefficient(design, alpha):
    total = cubature(design, design.repeats.tolist(), [-a for a in alpha])
    return total / prod(design.levels)


def gwlp(design):
    pattern = [ZERO] * (design.factors + 1)
    for alpha in grid(design.levels):
        b = coefficient(design, alpha) * Fraction(prod(design.levels), len(design))
        pattern[sum(map(bool, alpha))] += b * b.conjugate()
    return pattern


def is_regular(design):
    points = set(nodes(design))
    closed = all(
        tuple((a - b + c) % m for a, b, c, m in zip(*triple, design.levels)) in points
        for triple in product(points, repeat=3)
    )
    return closed and len(set(design.repeats.tolist())) == 1


def independent(design, monomials):
    """Those of the monomials that raise the rank, in the order given."""
    kept, reduced = [], []
    for alpha in monomials:
        row = column(design, alpha)
        for place, other in reduced:
            row = [x - row[place] * y for x, y in zip(row, other)]
        if any(row):
            place = next(j for j, x in enumerate(row) if x)
            reduced.append((place, [x / row[place] for x in row]))
            kept.append(alpha)
        if len(kept) == len(row):
            break
    return kept


def classes(levels, order="degrevlex"):
    return sorted(grid(levels), key=ORDER_KEYS[order])


def is_exact(design, weights, measure, alpha, beta=None):
    beta = beta or (0,) * len(alpha)
    gamma = [a - b for a, b in zip(alpha, beta)]
    return cubature(design, weights, gamma) == measure.moment(tuple(alpha), tuple(beta))


def equal_weight_basis(design, measure):
    weights = equal_weights(design)
    exact = [a for a in classes(design.levels) if is_exact(design, weights, measure, a)]
    basis = independent(design, exact)
    return basis if len(basis) == len(design.nodes) else None


def of_degree(width, total):
    if width == 1:
        return [(total,)]
    return [(a, *rest) for a in range(total + 1) for rest in of_degree(width - 1, total - a)]


def degree(design, weights, measure, mixed, most=7):
    """Infinite if nothing through `most` is missed."""
    k = design.factors
    for total in range(most + 1):
        for both in of_degree(2 * k if mixed else k, total):
            if not is_exact(design, weights, measure, both[:k], both[k:]):
                return total - 1
    return inf


@cache
def group(levels, name):
    """Each element as a map of the grid's points."""
    if name == "none":
        return [{point: point for point in grid(levels)}]
    relabellings = [
        permutations(range(m))
        if name == "isomorphism"
        else [[(j + shift) % m for j in range(m)] for shift in range(m)]
        for m in levels
    ]
    orders = [p for p in permutations(range(len(levels))) if tuple(levels[j] for j in p) == levels]
    return [
        {
            point: tuple(relabel[point[j]] for relabel, j in zip(maps, order))
            for point in grid(levels)
        }
        for maps, order in product(product(*relabellings), orders)
    ]


def least_image(points, levels, name):
    points = [tuple(map(int, point)) for point in points]
    return min(tuple(sorted(map(move.get, points))) for move in group(tuple(levels), name))
