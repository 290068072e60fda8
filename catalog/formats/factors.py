"""Which columns of a table are factors."""

import re
from collections import Counter
from collections.abc import Sequence

from ..errors import CatalogError
from ..exact.text import Exponents, abridged
from .cells import identity, is_missing, natural_key, number, turn
from .table import Column

_BOOKKEEPING = {
    "a run number": "run runs runno runnumber runorder runid runnostdrp runnoinstdorder stdorder "
    "std standardorder trial trialno expno obs row rowno rownames index id no nr unnamed0",
    "a block": "block blocks",
    "a point type": "centerpt centrept pttype",
    "a summary of the row": "pattern",
}
_RESPONSE = re.compile(r"(y|response|result|outcome)\d*")


def _word(column: Column) -> str:
    return re.sub(r"[\W_]", "", (column.name or "").casefold())


def named_columns(columns: Sequence[Column], wanted: Sequence[str]) -> list[Column]:
    """By heading, by position from 1, or by a range of positions such as 2..8."""
    chosen: list[Column] = []
    for text in (item.strip() for item in wanted):
        found = [c for c in columns if c.name == text]
        found = found or [c for c in columns if c.name and c.name.casefold() == text.casefold()]
        if len(found) > 1:
            raise CatalogError(
                f"several columns are called {text!r}. Give --columns their positions."
            )
        if not found and (ends := re.fullmatch(r"([0-9]{1,6})(?:(?:\.\.|-)([0-9]{1,6}))?", text)):
            low, high = int(ends[1]), int(ends[2] or ends[1])
            found = [c for c in columns if low <= c.position <= high]
            found = found if len(found) == high - low + 1 else []
        if not found:
            known = abridged(", ".join(column.title for column in columns), 300)
            raise CatalogError(f"there is no column {abridged(text)!r}. The columns are {known}.")
        chosen += found
    if len(set(chosen)) < len(chosen):
        raise CatalogError("--columns names a column twice.")
    return chosen


def guess_factors(
    columns: Sequence[Column], levels: Exponents | None, notes: list[str]
) -> list[Column]:
    """Leave out what is plainly no factor, and refuse where it is not plain."""
    if [column.name for column in columns] == ["label", "point", "repeats"]:
        raise CatalogError(
            "this is the long table of points. Export it with --wide to read it back."
        )
    left_out = {column: why for column in columns if (why := _bookkeeping(column))}
    kept = [column for column in columns if column not in left_out]
    if not (levels and _levels_account_for(kept, levels)):
        spreads = {column: _Spread(column) for column in kept}
        for column in reversed(kept):
            others = [spreads[c] for c in kept if c is not column and c not in left_out]
            if spreads[column].size > 2 and (why := _not_a_factor(spreads[column], others)):
                left_out[column] = why
    if left_out:
        listed = (
            f"{'' if c.name else 'column '}{c.title} ({left_out[c]})"
            for c in columns
            if c in left_out
        )
        notes.append(f"Left out {', '.join(listed)}; --columns overrides that.")
    kept = [column for column in kept if column not in left_out]
    if not kept:
        raise CatalogError("it holds no design: no column is a factor. Name some with --columns.")
    ordered = sorted(kept, key=lambda column: natural_key(column.name or ""))
    if ordered != kept and [c.name for c in ordered] == [f"z{j + 1}" for j in range(len(kept))]:
        notes.append("Took the columns in the order of their names z1, z2, …, as polynomials do.")
        return ordered
    return kept


def _bookkeeping(column: Column) -> str | None:
    if column.spare:
        return "constant"
    if (
        column.position == 1
        and column.name in ("", "#")
        and len(column.counts) == len(column.cells)
    ):
        return "row names"
    if column.name and all(map(is_missing, column.counts)):
        return "empty"
    return next(
        (why for why, names in _BOOKKEEPING.items() if _word(column) in names.split()), None
    )


def _levels_account_for(columns: Sequence[Column], levels: Exponents) -> bool:
    each = levels * len(columns) if len(levels) == 1 else levels
    if len(each) != len(columns):
        return False
    values = ((number(cell), m) for column, m in zip(columns, each) for cell in column.counts)
    return len(levels) > 1 or all(x is None or (x.denominator == 1 and x <= m) for x, m in values)


class _Spread:
    """How a column's values are distributed."""

    def __init__(self, column: Column) -> None:
        self.column, self.rows = column, len(column.cells)
        counts = Counter[object]()
        for cell, count in column.counts.items():
            if not is_missing(cell):
                counts[identity(cell)] += count
        self.size, self.balanced = len(counts), len(set(counts.values())) == 1
        found = [number(cell) for cell in column.counts if not is_missing(cell)]
        self.values = sorted({x for x in found if x is not None}) if None not in found else []
        self.roots = not self.values and all(turn(cell) is not None for cell in column.counts)
        self.whole = all(x.denominator == 1 for x in self.values)
        self.many = self.rows >= 4 and 2 * self.size > self.rows
        self.evenly_spaced = len({b - a for a, b in zip(self.values, self.values[1:])}) == 1
        # Names such as z1, z2 or A, B mark columns of one kind.
        name = column.name or ""
        self.style = "letter" if re.fullmatch("[A-Xa-x]", name) else re.sub(r"\d+$", "#", name)


def _not_a_factor(own: _Spread, others: list[_Spread]) -> str | None:
    column, few = own.column, [other for other in others if not other.many]
    if own.roots or (own.style and any(own.style == other.style for other in few)):
        return None
    last = all(other.column.position < column.position for other in few)
    most = max((other.size for other in few), default=0)
    if few and _RESPONSE.fullmatch(_word(column)) and own.size > most and not own.evenly_spaced:
        return "a response"
    if own.many and not own.whole and not (own.evenly_spaced and own.size < own.rows):
        return "a response"
    if not few:
        return None
    if own.many and own.values and own.whole:
        low, high = own.values[0], own.values[-1]
        # Exponents of a lattice rule or of a large grid reach as far in the other columns.
        reach = max((other.values[-1] for other in others if other.values), default=0)
        if low >= 0 and high <= own.rows and 2 * (reach - low) >= own.rows - 1:
            return None
        if last and column.name and (low < 0 or high > own.rows) and not own.evenly_spaced:
            return "a response"
        suspect = own.size == own.rows or own.size > max(most, 4)
        if own.size == own.rows == high - low + 1 and not column.name:
            suspect = [number(cell) for cell in column.cells] == own.values
    elif own.many:
        if own.size == own.rows and column.position == 1 and not own.values and own.rows > 4:
            return "row names"
        suspect = own.size == own.rows > 4
    else:
        odd = not own.balanced and all(other.balanced for other in few)
        suspect = (
            odd and last and bool(own.values) and own.size > max(most, 4) and not own.evenly_spaced
        )
    if suspect:
        raise CatalogError(
            f"column {column.title} takes {own.size} values in {own.rows} rows, and could be a "
            "factor, a run number or a response. Name the factors with --columns."
        )
    return None
