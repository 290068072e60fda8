"""The precision of a rule, in finite form."""

from itertools import compress

import numpy as np

from ..designs.classes import UNBOUNDED, classes_within
from ..exact.sums import Sums
from ..exact.text import Exponents, vector_text
from ..measures.measure import Measure
from .exactness import Tester
from .records import Precision


def precision_of(
    sums: Sums, measure: Measure, levels: Exponents, budget: int, through_degree: int
) -> Precision:
    """Classes where the moments have a period, and otherwise monomials through a degree."""
    period = measure._period(levels)
    if period:
        vectors, texts, degree = classes_within(period, budget)
    else:
        vectors, texts, degree = classes_within((UNBOUNDED,) * len(levels), budget, through_degree)
    exact, missed = Tester(sums, measure).test(vectors)
    if (unknown := np.flatnonzero(~exact & ~missed)).size:
        degree = int(vectors[unknown[0]].sum()) - 1
        exact &= vectors.sum(axis=1) <= degree
    found = tuple(compress(texts, exact.tolist()))
    if not period:
        return Precision(found, (), None, degree)
    # Under a circular measure 1 stands alone: the rest of its class has moment 0.
    alone = int(measure._circular and exact[0])
    return Precision(found[:alone], found[alone:], vector_text(period), degree)
