"""Tables and project files as people save them."""

import openpyxl
import pytest
from pytest import approx

from rostverk.cli import read_plan, read_project
from rostverk.core import RostverkError
from tests.plans import Drawing, codes, run_json, write_project
from tests.support import TF

CLEAN = "case,cap,n,mx\nС1,РМ1,1200.5,-30\nС1,РМ2,980,0\n"
EXPECTED = [("С1", "РМ1", 1200.5, -30), ("С1", "РМ2", 980, 0)]


@pytest.fixture
def read(tmp_path):
    def read(content, key="load_table", name="table.csv", encoding="utf-8", more=""):
        if content is not None:
            (tmp_path / name).write_bytes(content.encode(encoding))
        (tmp_path / "p.toml").write_text(f'format = 1\n{more}{key} = "{name}"\n', encoding="utf-8")
        return read_project(tmp_path / "p.toml")

    return read


def rows(project):
    return [(load.case, load.cap, approx(load.n), approx(load.mx)) for load in project.loads]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1251", "cp866", "utf-16", "utf-16-le", "utf-16-be"])
def test_encodings(read, encoding):
    assert rows(read(CLEAN.replace("\n", "\r\n"), encoding=encoding)) == EXPECTED


@pytest.mark.parametrize(
    "content",
    [
        "CASE; Cap ;N;MX\nС1;РМ1;1 200,5;−30\nС1;РМ2;980;\n",
        "sep=;\nНагрузки на фундаменты;;;\n\n;;;\nСочетание;Марка;N, кН;Mx, кН·м\nС1;РМ1;1\xa0200,"
        "5;-30\n;;;\nС1;РМ2;980,0;-\nИтого;;2180,5;\n",
        'case,cap,"N, MN",Mx [kN*m]\nС1,РМ1,1.2005,-30\nС1,РМ2,"0.98",0,\n',
        "Сваи 300 мм, т. е. по листу 2\ncase;cap;n;mx\n1;2;3;4\nС1;РМ1;1200,5;-30\nС1;РМ2;980;0\n",
        "Цех с краном 10 т\ncase;cap;n;mx;Ось\nС1;РМ1;1200,5;-30;С\nС1;РМ2;980;0;Т\nLoads don't include the cap\n",
        'case,cap,n,mx\nС1,РМ1,"1,200.5",-3e1\nС1,РМ2,980 kN,0\n',
        "№\tРСН\tРостверк\tВертикальная сила N\tМомент "
        "Мх\tПримечание\n\t\t\tкН\tкНм\t\n1\tС1\tРМ1\t1200,5\t-30\tугол\n2\tС1\tРМ2\t980\t0\t\n",
    ],
)
def test_untidy_tables(read, content):
    assert rows(read(content)) == EXPECTED


def test_one_row_for_several_marks(read):
    assert rows(read("case;cap;n\nА;Рм1, Рм2;5\n")) == [("А", "Рм1", 5, 0), ("А", "Рм2", 5, 0)]


def test_coordinates_with_types_and_unusable_lengths(tmp_path):
    path = tmp_path / "piles.csv"
    path.write_text("№ сваи;Марка;Координата X, м;Координата Y, м;Длина\n7;С40.30;1;2;4\n", encoding="utf-8")
    plan = read_plan(path)
    assert [(pile.mark, pile.names, pile.x, pile.y) for pile in plan.piles] == [("7", ("С40.30",), 1, 2)]
    assert "differs-from-plan" in codes(plan, "warning")


def test_coordinates_with_both_a_designation_and_a_type(tmp_path):
    (tmp_path / "piles.csv").write_text("№;Марка;Тип;X;Y\n7;С40.30;забивная;1;2\n", encoding="utf-8")
    assert [(pile.mark, pile.names) for pile in read_plan(tmp_path / "piles.csv").piles] == [
        ("7", ("С40.30", "забивная"))
    ]


def test_porosity_is_not_taken_for_the_void_ratio(read):
    with pytest.raises(RostverkError, match="'Пористость' is unknown"):
        read("Скважина;Устье;Грунт;Мощность;Пористость\n1;0;песок мелкий;9;0,47\n", key="borehole_table")


def test_units_states_and_places(read):
    content = "Сочетание;x;y;Стены;N;Вид;Предельное состояние\nА;1,5;2;;55 тс;ветер;I\nБ;;;СТ;2 тс/м;;II\n"
    first, second = read(content).loads
    assert (first.at, first.n, first.kind, first.limit_state) == ((1.5, 2), approx(55 * TF), "wind", "strength")
    assert (second.walls, second.n, second.limit_state) == ("СТ", approx(2 * TF), "service")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("case,cap,n\nC1,A,12,5\n", "row 2: it has more cells than the header"),
        ('case,cap,n\nC1,A,"1,200"\n', "row 2, column 'n': .* decimals or thousands"),
        ("case;cap;n;mx\nC1;A;1.200;25\n", "decimals or thousands"),
        ("case;cap;n;mx\nC1;A;1.200;2,5\n", "decimals or thousands"),
        ("case,cap,n,mx\nC1,A,,5\n", "row 2: n is not filled in"),
        ("case,cap,n\nC1,A,5\n,B,5\n", "row 3: case: this key is needed"),
        ("case,cap,n\nC1,A,12O\n", "row 2, column 'n'"),
        ("case,cap,n\nC1,A,nan\n", "not a number"),
        ("case,cap,n\nC1,A,12 50\n", "not one number"),
        ("case,cap,n,mxx\nC1,A,5,7\n", "'mxx' is unknown and would be dropped. Did you mean 'mx'"),
        ("case,cap,n,N\nC1,A,5,7\n", "two columns mean 'n'"),
        ("case;cap;N, тс;Mx\nC1;A;5;7\n", "column 'Mx' has no unit"),
        ("Нагрузки, тс\ncase;cap;n\nC1;A;5\n", "column 'n' has no unit"),
        ("Нагрузки на фундаменты (т, тм)\ncase;cap;n\nC1;A;5\n", "mentions 'т'"),
        ("case;cap;n\nC1;A;5\nНагрузки даны в тс;;\n", "mentions 'тс'"),
        ("case;cap;n;Ед. изм.\nC1;A;5;тс\n", "mentions 'тс'"),
        ("case;cap;n;Ед.\nC1;A;5;Т\nC1;B;5;то же\n", "mentions 'Т'"),
        ("Нагрузки на ростверк Рм1;т\ncase;cap;n\nC1;A;5\n", "mentions 'т'"),
        ("Loads in 't'\ncase;cap;n\nC1;A;5\n", "mentions 't'"),
        ("case;cap;N, т;My\nC1;A;5;7\n", "column 'My' has no unit"),
        ("Координаты, мм\ncase;x;y;n\nC1;600;0;5\n", "column 'x' has no unit"),
        ("case;cap;n;M\nC1;A;5;±300\n", "'M' is unknown"),
        ("case;cap;n;M\nC1;A;5;300/-250\n", "'M' is unknown"),
        ("case;cap;n;M, кН·м\nC1;A;5;нет\nC1;B;5;нет\nC1;C;5;300\n", "'M, кН·м' is unknown"),
        ("cap;n;my\nA;700;500\nA;700;-500\n", "row 3: this place is loaded in table.csv, row 2 too"),
        ("case;cap;N, м\nC1;A;5\n", "not a unit of the same kind"),
        ("case,cap,N, тс\nC1,A,5\n", "cell of its own"),
        ("case,cap\nC1,A\n", "no row is a header with the column 'n'"),
        ("case,cap,n\n", "no rows"),
    ],
)
def test_ambiguous_table_is_refused(read, content, words):
    with pytest.raises(RostverkError, match=words):
        read(content)


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for name, lines in sheets.items():
        sheet = book.create_sheet(name)
        for line in lines:
            sheet.append(line)
    book.save(path)


def test_workbook(read, tmp_path):
    table = [
        ["Нагрузки"],
        [],
        [None, "Сочетание", "Ростверк", "N, кН", "Mx, кН·м"],
        [None, "С1", "РМ1", 1200.5, "-30"],
        [None, "С1", "РМ2", 980],
    ]
    workbook(tmp_path / "t.xlsx", first=table)
    assert rows(read(None, name="t.xlsx")) == EXPECTED
    workbook(tmp_path / "t.xlsx", first=table, second=[["case", "cap", "n", "mx"], [1, 2, 3, "=C2*2"]])
    assert rows(read(None, name="t.xlsx#first")) == EXPECTED
    for name, words in (("t.xlsx", "several sheets fit"), ("t.xlsx#second", "'=C2.2' is not a number")):
        with pytest.raises(RostverkError, match=words):
            read(None, name=name)


def test_borehole_table(read):
    content = (
        "Скважина;Отметка устья, м;Глубина УГВ;ИГЭ;Грунт;Глубина подошвы, м;IL;e;E, МПа;γ, г/см3;c, кгс/см2\n"
        "1;120,5;3;2а;Суглинок тугопластичный;3,4;0,45;0,72;14;1,9;0,2\n"
        ";;;3;Песок мелкий плотный;12;;;30;;\n"
        "2;121;;2а;loam;15;0,3;;;;\n"
    )
    first, second = read(content, "borehole_table", encoding="utf-16").boreholes
    loam, sand = first.layers
    assert (first.name, first.water_level, second.water_level, len(second.layers)) == ("1", 117.5, None, 1)
    assert (loam.soil, loam.name, loam.void_ratio, loam.modulus) == ("loam", "2а", 0.72, 14)
    assert (loam.unit_weight, loam.cohesion) == approx((1.9 * TF, 2 * TF))
    assert (sand.soil, sand.density, sand.thickness) == ("sand_fine", "dense", 8.6)
    with pytest.raises(RostverkError, match="row 3: the layer's depths do not follow on"):
        read("borehole,ground_level,soil,from,to\n1,0,clay,0,3\n1,0,clay,4,9\n", "borehole_table")


SOUNDING = '[[soundings]]\nname = "S"\nground_level = 0\n'
GEF = """#GEFID= 1, 1, 0
#REPORTCODE= GEF-CPT-Report, 1, 1, 2
#COLUMN= 3
#COLUMNINFO= 1, m, penetration length, 1
#COLUMNINFO= 2, MPa, cone resistance, 2
#COLUMNINFO= 3, MPa, local friction, 3
#COLUMNVOID= 2, 9999.0
#COLUMNSEPARATOR= ;
#ZID= 31000, 0.0
#XYID= 31000, 0.0, 0.0
#EOH=
0.1;2.5;0.030
0.2;9999.0;0.031
0.3;3.0;0.040
"""


@pytest.mark.parametrize(
    ("name", "content"), [("s.csv", "Глубина, м;qc, МПа;fs, кПа\n0,1;2,5;30\n0,2;;31\n0,3;3;40\n"), ("s.gef", GEF)]
)
def test_sounding_keeps_its_gaps(read, name, content):
    [sounding] = read(content, "file", name, more=SOUNDING).soundings
    assert [approx(row) for row in sounding.readings] == [(0.1, 2500, 30), (0.3, 3000, 40)]


def test_sounding_needs_its_units(read):
    with pytest.raises(RostverkError, match="give the unit of 'qc'"):
        read("depth,qc,fs\n1,2,3\n", "file", more=SOUNDING)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_project_saved_by_notepad_with_latin_lookalikes(tmp_path, encoding):
    path = write_project(Drawing().whole().save(tmp_path), [{"cap": "pm 1", "n": "40,5 тс"}, {"cap": "РМ?", "n": 400}])
    project = path.with_suffix(".toml")
    project.write_bytes(project.read_text(encoding="utf-8").replace("\n", "\r\n").encode(encoding))
    assert sorted({round(pile["loads"]["C1"], 3) for pile in run_json("check", path)["piles"]}) == approx(
        [100, 100 + 40.5 * TF / 4], abs=1e-3
    )


@pytest.mark.parametrize("name", ["Total", "Sum 1", "Сумма П+В"])
def test_a_case_named_like_a_total_is_a_load(read, name):
    content = f"case;cap;n\nDead;A;500\n{name};A;800\nИтого;;1300\n"
    assert [(load.case, load.n) for load in read(content).loads] == [("Dead", 500), (name, 800)]
