import pytest

from catalog import read_designs
from catalog.designs.symmetry import canonical_form
from catalog.families.starter import NAMED
from tests.support import EXAMPLES


@pytest.mark.parametrize(
    ("name", "levels", "regular"),
    [
        ("L4", (2,) * 3, True),
        ("L8", (2,) * 7, True),
        ("L9", (3,) * 4, True),
        ("L12", (2,) * 11, False),
        ("L16", (2,) * 15, True),
        ("L18", (2, *[3] * 7), False),
        ("L25", (5,) * 6, True),
        ("L27", (3,) * 13, True),
        ("PB12", (2,) * 11, False),
        ("PB20", (2,) * 19, False),
        ("PB24", (2,) * 23, False),
    ],
)
def test_the_classics_are_what_their_names_say(name, levels, regular):
    design = NAMED[name]()
    assert (len(design.nodes), design.levels) == (int(name.lstrip("LPB")), levels)
    assert (design.strength, design.regular) == (2, regular)


def test_the_examples_are_those_of_the_files():
    for path in EXAMPLES.glob("example-*.csv"):
        assert read_designs(path) == [NAMED[path.stem]()]


def test_the_classics_are_the_published_tables(published):
    for name, file in (
        ("L8", "pydoe3/L_8_2_7.oa"),
        ("L9", "pydoe3/L_9_3_4.oa"),
        ("PB20", "nist/PB20.DAT"),
    ):
        assert read_designs(published / file) == [NAMED[name]()]
    forms = (NAMED["L12"](), *read_designs(published / "pydoe3/L_12_2_11.oa"))
    assert len({canonical_form(design, "isomorphism") for design in forms}) == 1
