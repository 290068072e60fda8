"""Reading design files, whose format is told by their content."""

import os
import re
import warnings
from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from .. import limits
from ..designs.design import Design
from ..errors import CatalogError, OutOfReach, check_type, located
from ..exact.integers import IntArray
from ..exact.ranges import read_levels
from ..exact.text import Exponents, abridged, counted
from . import oapackage
from .cells import number
from .codings import decode_columns
from .delimited import text_columns
from .factors import guess_factors, named_columns
from .files import Source, decode, read_bytes, source_name
from .table import Column, find_table
from .workbook import sheet_lines

_LABEL = re.compile(r"m[0-9x]{1,200}k[0-9]+n[0-9]+-[0-9a-f]{12}")


class Options(NamedTuple):
    """Each one overrides a guess."""

    levels: Exponents | None = None
    coding: str | None = None
    columns: Sequence[str] | None = None
    sheet: str | None = None
    header: bool | None = None
    delimiter: str | None = None
    encoding: str | None = None


class Reading(NamedTuple):
    """`notes` say how the file was read."""

    designs: list[Design]
    notes: list[str]


def read_designs(
    path: Source,
    *,
    levels: int | Iterable[int] | None = None,
    coding: str | None = None,
    columns: Iterable[str | int] | None = None,
    sheet: str | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
) -> list[Design]:
    """The designs in a file, read as `catalog add` reads it. Doubtful guesses are warned of."""
    check_type(path, str | os.PathLike, "a file's path")
    grid = None if levels is None else read_levels(levels)
    names = columns.split(",") if isinstance(columns, str) else columns
    chosen = None if names is None else list(map(str, names))
    sheet = None if sheet is None else str(sheet)
    designs, notes = read_file(
        path, Options(grid, coding, chosen, sheet, header, delimiter, encoding)
    )
    for note in notes:
        if not note.startswith("Read "):
            warnings.warn(f"{path}: {note.removeprefix('Warning: ')}", stacklevel=2)
    return designs


def read_file(source: Source, options: Options) -> Reading:
    with located(source_name(source)):
        return read_data(read_bytes(source), options)


def read_data(data: bytes, options: Options) -> Reading:
    notes: list[str] = []
    if data.startswith(b"PK\x03\x04"):
        table = find_table(sheet_lines(data, options.sheet, notes), options.header, notes)
    elif data.startswith(b"\xd0\xcf\x11\xe0"):
        raise CatalogError("it is an old .xls or an encrypted workbook. Save it as .xlsx or CSV.")
    elif oapackage.is_binary(data):
        return _from_arrays(oapackage.read_binary(data), options)
    else:
        text = decode(data, options.encoding, notes)
        if oapackage.is_text(text) and not options.delimiter:
            return _from_arrays(oapackage.read_text(text), options)
        table = text_columns(text, options.delimiter, options.header, notes)
    return _from_table(table, options, notes)


def _from_arrays(arrays: list[IntArray], options: Options) -> Reading:
    if options.coding not in (None, "exponents"):
        raise CatalogError("OApackage's arrays hold exponents. Leave --coding out.")
    if options.columns:
        every = [Column(j + 1, None, (), ()) for j in range(arrays[0].shape[1])]
        chosen = [column.position - 1 for column in named_columns(every, options.columns)]
        arrays = [array[:, chosen] for array in arrays]
    designs = []
    for index, array in enumerate(arrays, 1):
        with located(f"array {index}"):
            designs.append(Design(array, options.levels))
    found = f"{counted(len(designs), 'array')} of {counted(designs[0].factors, 'column')}"
    return Reading(designs, [f"Read {found} in OApackage's format, coded as exponents."])


def _from_table(table: list[Column], options: Options, notes: list[str]) -> Reading:
    exported = table[0].name == "label" and all(map(_LABEL.fullmatch, table[0].counts))
    if exported and table[1:] and table[1].name != "point" and not options.columns:
        return _from_export(table, options)
    if options.columns:
        columns = named_columns(table, options.columns)
    else:
        columns = guess_factors(table, options.levels, notes)
    whole, coding = decode_columns(columns, options.coding, options.levels)
    used = ", ".join(column.name or str(column.position) for column in columns)
    if len(columns) > 2 and used == ", ".join(str(j + 1) for j in range(len(columns))):
        used = f"1..{len(columns)}"
    first = f"Read {counted(len(whole), 'point')} in the coding {coding}, from the"
    notes.insert(
        0, f"{first} {'column' if len(columns) == 1 else 'columns'} {abridged(used, 400)}."
    )
    if coding == "labels":
        notes += _centre_points(whole) + _rare_labels(whole, columns) + _odd_columns(columns)
    elif not options.levels and coding != "roots":
        notes += _unused_levels(whole, columns)
    return Reading([whole], notes + ([] if options.columns else _last_column(whole, columns[-1])))


def _from_export(table: list[Column], options: Options) -> Reading:
    """A wide export of several designs. Each must come out as its label says."""
    labels, *columns = table
    if len(labels.counts) > limits.DESIGNS_PER_FILE:
        raise OutOfReach(f"it holds more than the limit of {limits.DESIGNS_PER_FILE:,} designs.")
    groups = defaultdict(list)
    for i, label in enumerate(labels.cells):
        groups[label].append(i)
    designs = []
    for label, rows in groups.items():
        own = label[1:].partition("k")[0]
        levels = (int(own),) if own.isdigit() else options.levels
        design = _with_label(label, [_rows_of(column, rows) for column in columns], levels)
        if design is None:
            cause = f"these rows do not give {label}. For mixed levels, give --levels; if they"
            raise labels.refusal(label, f"{cause} were edited, name the factors with --columns.")
        designs.append(design)
    return Reading(designs, [f"Read {counted(len(designs), 'design')}, each true to its label."])


def _with_label(label: str, columns: list[Column], levels: Exponents | None) -> Design | None:
    for coding in ("exponents", "from-one", "roots"):
        with suppress(CatalogError):
            if (design := decode_columns(columns, coding, levels).design).label == label:
                return design
    return None


def _rows_of(column: Column, rows: Sequence[int]) -> Column:
    cells, lines = [column.cells[i] for i in rows], [column.lines[i] for i in rows]
    return Column(column.position, column.name, cells, lines)


def _centre_points(design: Design) -> list[str]:
    """Rows in which the three-level factors all take a middle level that they take nowhere else."""
    middle = design.points[:, np.array(design.levels) == 3] == 1
    centre = middle.all(axis=1)
    if middle.shape[1] < 2 or not 0 < centre.sum() == middle.any(axis=1).sum() < len(design):
        return []
    seen = counted(
        int(centre.sum()), "row looks like a centre point", "rows look like centre points"
    )
    return [
        f"Warning: {seen}. Such rows were kept, and make three levels of two. Delete them to "
        "catalogue the two-level design."
    ]


def _rare_labels(design: Design, columns: Sequence[Column]) -> list[str]:
    notes = []
    for column, exponents, labels in zip(columns, design.points.T, design.level_labels or ()):
        counts = np.bincount(exponents)
        rare = labels[int(counts.argmin())]
        if (counts == 1).sum() == 1 and counts.max() > 2 and number(rare) is None:
            notes.append(
                f"Warning: {abridged(rare)!r} occurs only once in column {column.title}. It was "
                "taken as a level of its own: correct it if it is a slip."
            )
    return notes


def _odd_columns(columns: Sequence[Column]) -> list[str]:
    rows = len(columns[0].cells)
    odd = [column.title for column in columns if len(column.counts) in (1, rows)]
    if not odd or rows <= 4:
        return []
    return [
        f"Warning: the values in column {abridged(', '.join(odd), 200)} are all alike or all "
        "different, which is rare for a factor. --columns names the factors."
    ]


def _last_column(design: Design, column: Column) -> list[str]:
    *others, last = (
        len(set(np.bincount(exponents).tolist())) == 1 for exponents in design.points.T
    )
    if last or len(others) < 2 or not all(others) or re.fullmatch(r"\w\d*|", column.name or ""):
        return []
    return [
        f"Warning: only column {column.title} is unbalanced. If it is a response, use --columns."
    ]


def _unused_levels(design: Design, columns: Sequence[Column]) -> list[str]:
    gaps = [
        c.title
        for c, x, m in zip(columns, design.nodes.T, design.levels)
        if len(set(x.tolist())) < m
    ]
    if not gaps:
        return []
    return [
        f"Warning: some levels never occur in column {abridged(', '.join(gaps), 200)}. The levels "
        f"were taken to be {abridged(','.join(map(str, design.levels)), 200)}; --levels sets them. "
        "For natural units, use --coding labels."
    ]
