from pathlib import Path

import numpy as np
import pytest

import rostverk.core.norms
from rostverk.core.errors import NotCovered
from rostverk.core.tables import load_table

FILES = sorted(Path(rostverk.core.norms.__file__).parent.glob("*/tables/*.csv"))
SNIP = "rostverk.core.norms.snip_ii_17_77"


@pytest.fixture(params=FILES, ids=lambda path: f"{path.parts[-3]}/{path.stem}")
def table(request):
    return load_table(f"rostverk.core.norms.{request.param.parts[-3]}", request.param.stem)


def test_table_is_cited(table):
    assert table.source
    assert table.status in ("printed", "reconstructed", "derived")
    assert table.status == "printed" or all(table.caveat)


def test_table_keeps_its_trend(table):
    cells = table.cells.copy()
    for name in table.notes.get("except", "").split():
        row, _, column = name.partition("/")
        cells[table.rows.index(row), table.columns.index(column)] = np.nan
    families = {column.partition("=")[0] for column in table.columns if "=" in column}
    runs = {"down": list(cells.T), "across": [row for name in families for row in cells[:, table.family(name)[1]]]}
    for direction, lines in runs.items():
        sign = {"rising": 1, "falling": -1, None: 0}[table.notes.get(direction)]
        for line in lines:
            assert (sign * np.diff(line[~np.isnan(line)]) >= 0).all(), (direction, line)


def test_lookup_refuses_only_the_piles_out_of_range():
    with pytest.raises(NotCovered, match="3…35") as refusal:
        load_table(SNIP, "driven-tip").along("sand_fine", np.array([2.9, 3.0, 35.0, 35.1]))
    assert refusal.value.where.tolist() == [True, False, False, True]


def test_lookup_does_not_lean_on_an_empty_cell():
    table = load_table(SNIP, "bored-tip-clay")
    assert table.between("IL", 0.5, 20.0) == pytest.approx(125 * 9.80665)
    assert table.between("IL", 0.4, 30.0) == pytest.approx(200 * 9.80665)
    for index, depth in ((0.5, 20.1), (0.41, 30.0)):
        with pytest.raises(NotCovered, match="no value"):
            table.between("IL", index, depth)
