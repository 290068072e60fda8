"""The filter `exact_for`: by stored precision where that decides, and else by the weights."""

from typing import TYPE_CHECKING

import sqlalchemy as sa

from ..cubature.analysis import rule_of
from ..cubature.precision import stand_ins
from ..cubature.rule import missed_monomials
from ..errors import CatalogError
from ..exact.polynomial import Monomial
from ..exact.syntax import parse_polynomial
from ..exact.text import Exponents, read_vector, vector_text
from ..measures.measure import Measure
from ..measures.named import measure_on
from . import schema as s
from .bulk import among, pieces, rows_of
from .loading import record_pages
from .measures import find_measure
from .shared import digest

if TYPE_CHECKING:
    from .selection import Condition, Selection

_POSITIONS = 2**20


def exact_for(selection: "Selection", text: str) -> "Condition":
    """The condition that a rule is exact for every monomial of the polynomial."""
    polynomial, filters = parse_polynomial(text), selection.filters
    monomials = list(polynomial.terms)
    choices = []
    for name, key in selection.measures.items():
        if filters.measure_name not in (None, name):
            continue
        try:
            measure = find_measure(selection.database, filters.measure or name)
            for grid, levels in selection.grids.items():
                k = len(read_vector(levels))
                if k >= polynomial.factors and measure.factors in (None, k):
                    here = (s.rule.c.measure_id == key) & (s.design.c.grid_id == grid)
                    choices.append(
                        _on_grid(selection, here, monomials, measure, read_vector(levels))
                    )
        except CatalogError as error:
            if filters.measure is not None:
                raise
            selection.omissions.append(f"Rules under {name} were left out: {error}")
    if not choices:
        return sa.false()
    # A CASE, as SQLite limits the depth of a chain of ORs.
    return sa.case(*choices, else_=sa.false()).is_(sa.true())


def _on_grid(
    selection: "Selection",
    here: "Condition",
    monomials: list[Monomial],
    measure: Measure,
    levels: Exponents,
) -> tuple["Condition", "Condition"]:
    alike, unlike = stand_ins(monomials, measure_on(measure, levels), levels)
    with selection.database.reading() as connection:
        listed = _listed(connection, alike) == len(alike)
        cut = s.rule.c.precision_degree < max(map(sum, alike), default=0)
        # A rule that is exact for a stand-in of another moment misses the monomial itself.
        open_ = (listed | cut) & (_listed(connection, unlike) == 0) if unlike else cut
        query = sa.select(s.rule.c.design_id, s.rule.c.position).select_from(s.rule.join(s.design))
        query = query.where(here, *selection.on_designs, *selection.on_rules, open_)
        undecided = set(rows_of(connection, query))
    passed = []
    for page in record_pages(selection.database, sorted({key for key, _ in undecided})):
        for key, record in page.items():
            for place, stored in enumerate(record.rules, 1):
                if (key, place) in undecided and not missed_monomials(
                    rule_of(record, stored, measure), monomials
                ):
                    passed.append(key * _POSITIONS + place)
    computed = among(s.rule.c.design_id * _POSITIONS + s.rule.c.position, passed)
    return here, computed if unlike else listed | computed


def _listed(connection: sa.Connection, vectors: set[Exponents]) -> sa.ColumnElement[int]:
    """How many of the vectors a rule's stored precision holds."""
    ids: list[int] = []
    for piece in pieces([digest(vector_text(vector)) for vector in vectors]):
        ids += connection.scalars(sa.select(s.vector.c.id).where(s.vector.c.digest.in_(piece)))
    held = s.monomial.alias()
    own = held.c.monomial_list_id == s.rule.c.precision_id
    query = sa.select(sa.func.count()).select_from(held).where(own, among(held.c.vector_id, ids))
    return query.correlate(s.rule).scalar_subquery()
