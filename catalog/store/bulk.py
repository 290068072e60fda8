"""Statements over many rows."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeVar

import sqlalchemy as sa

T = TypeVar("T")
Condition = sa.ColumnElement[bool]

# Under the smallest limit that any SQLite has had.
_VARIABLES = 990


def pieces(values: Sequence[T], size: int = _VARIABLES) -> Iterator[Sequence[T]]:
    return (values[start : start + size] for start in range(0, len(values), size))


def insert(connection: sa.Connection, table: sa.Table, cells: Sequence[object]) -> None:
    """Insert whole rows, given cell after cell. Many rows a statement is several times quicker."""
    width = len(table.columns)
    row = "(" + ",".join(["?" if connection.dialect.name == "sqlite" else "%s"] * width) + ")"
    names = ",".join(f'"{column.name}"' for column in table.columns)
    start = f'INSERT INTO "{table.name}" ({names}) VALUES '
    size = _VARIABLES // 4 // width * width
    full = len(cells) // size * size
    for part, step in ((cells[:full], size), (cells[full:], width)):
        if part:
            groups = [tuple(group) for group in pieces(part, step)]
            connection.exec_driver_sql(start + ",".join([row] * (step // width)), groups)


def among(column: Any, ids: Iterable[int]) -> Condition:
    """`column IN ids`, written into the statement, so that there may be any number of them."""
    wanted = sorted(set(map(int, ids)))
    if not wanted:
        return sa.false()
    if wanted[-1] - wanted[0] == len(wanted) - 1:
        return sa.between(column, wanted[0], wanted[-1])
    listed = sa.literal_column(f"({','.join(map(str, wanted))})", sa.Integer)
    condition: Condition = column.op("IN", is_comparison=True)(listed)
    return condition


def next_id(connection: sa.Connection, table: sa.Table) -> int:
    """Safe to count on from, as a writer holds the only write lock."""
    return int(connection.scalar(sa.select(sa.func.max(table.c.id))) or 0) + 1


def rows_of(connection: sa.Connection, query: Any) -> list[Any]:
    """The rows as the driver gives them: plain tuples, with SQLite's 0 and 1 for truth values."""
    with connection.execute(query) as result:
        try:
            return list(result.cursor.fetchall())
        except connection.dialect.loaded_dbapi.Error as error:
            raise sa.exc.DBAPIError(None, None, error) from None
