"""The errors that reach users. Each message names the place, the cause and the way out."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from types import ModuleType, UnionType


class CatalogError(ValueError):
    """A refused input or request."""


class WrongCall(CatalogError):
    """Options that are missing or do not go together, whatever the data."""


class OutOfReach(CatalogError):
    """A sound request whose exact answer lies past a limit of `catalog.limits`."""


class MissingMoment(CatalogError):
    """A moment that a table of moments does not hold."""


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` in front of the message of any refusal raised inside."""
    try:
        yield
    except CatalogError as error:
        joint = "," if str(error).startswith("line ") else ":"
        raise type(error)(f"{place}{joint} {error}") from None


def check_type(value: object, kind: type | UnionType, wanted: str) -> None:
    if not isinstance(value, kind):
        raise CatalogError(f"this takes {wanted}, and was given {type(value).__name__}.")


def optional_module(name: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    try:
        return import_module(name)
    except ImportError:
        package = name.partition(".")[0]
        raise CatalogError(
            f"this needs {package}, which is not installed. In the project's folder, run "
            f"pip install '.[{extra}]' (the extra cubature-catalog[{extra}])."
        ) from None
