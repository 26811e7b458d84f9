import zipfile

import numpy as np
import openpyxl
import pytest

from shipguide.base.errors import InputError
from shipguide.formats.tables.table import Column, read_table

TIME = Column("time", "t", units={"s": 1.0})
DRAUGHT = Column("draught", "draft", units={"m": 1.0, "ft": 0.3048})


@pytest.fixture
def saved(tmp_path):
    def saved(text, columns=(TIME, DRAUGHT), encoding="utf-8"):
        (tmp_path / "t.csv").write_bytes(text.encode(encoding))
        return read_table(tmp_path / "t.csv", columns)

    return saved


@pytest.mark.parametrize("columns", [(TIME, DRAUGHT), ()])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "text",
    [
        "time,draught\n0,1.5\n1,-2.25\n",
        "Draught survey, 2024\r\n\r\nTIME (s);Draft [m];\r\n0;1,5;\r\n;;\r\n1;−2,25;\r\nTotal;-0,75\r\n",
        'sep=,\n"time","draught\n(m)"\n"0","1,5"\n"1","-2,25"\nPrinted by the mate\n',
        "# logger 7\n# time  draught\n0   1,5\n# gap\n1  -2,25\n",
        "time [s]  draught [m]\n0 1.5\n1 -2.25\n",
        "t\tdraught_m\n0\t1.5\nt\tdraught_m\n1\t-2.25e0\n",
        "time|draught\ns|m\n0|1.5\n1|-2.25\n",
    ],
)
def test_every_way_of_saving_reads_the_same(saved, text, encoding, columns):
    table = saved(text, columns, encoding)
    assert table.numbers(table.require(TIME)).tolist() == [0, 1]
    assert table.numbers(table.require(DRAUGHT)).tolist() == [1.5, -2.25]


@pytest.mark.parametrize("text", ["1.5\n-0.25\n", "1,5\n-0,25\n", "roll angle\n1,5\n-0,25\n"])
def test_a_single_column(saved, text):
    assert saved(text, ()).numbers(0).tolist() == [1.5, -0.25]


def test_units_thousands_and_gaps(saved):
    table = saved('time,draft (ft)\n0.5,"1,000"\n1,n/a\n')
    assert table.numbers(table.require(DRAUGHT), allow_missing=True) == pytest.approx([304.8, np.nan], nan_ok=True)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,draught\n0,1.5\n\n1,deep\n", r"line 4, column 2 \(draught\): 'deep' is not a number"),
        ("time,draught\n0,1.5\n1,inf\n", "line 3, column 2"),
        ("time,draught\n0,1.5\n1\n", "line 3, column 2 .*empty"),
        ("time,draught\n0,1.5\n1,2,5\n", "line 3: has 3 cells"),
        ("time;draught\n0;1,5\n1;1.250\n", "decimal mark or a thousands mark"),
        ("time,draught [cubits]\n0,1.5\n", "unit 'cubits'"),
        ("time,draught,Draught\n0,1.5,2\n", "columns 2 and 3"),
        ("time,depth\n0,1.5\n", "no column 'draught'; its columns are time, depth"),
        ("time,draught\n", "no rows"),
        ("1,5\n2,5\n", "one number or two"),
    ],
)
def test_faults_are_named(saved, text, message):
    with pytest.raises(InputError, match=message):
        table = saved(text)
        table.numbers(table.require(DRAUGHT))


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Cover page"])
    page = book.create_sheet("Data")
    for row in (["Survey"], [], [None, "Time", "Draft (m)"], [None, 0, 1.234], [None, 1, "2,5"]):
        page.append(row)
    book.save(tmp_path / "t.xlsx")
    table = read_table(tmp_path / "t.xlsx", [TIME, DRAUGHT])
    assert table.numbers(table.require(DRAUGHT)).tolist() == [1.234, 2.5]
    assert table.place(1, 2).endswith("sheet 'Data': row 5, column 3 (Draft (m))")


def test_a_zip_that_is_no_workbook_or_unpacks_too_far(tmp_path):
    with zipfile.ZipFile(tmp_path / "t.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.xml", " " * 2_000_000)
    with pytest.raises(InputError, match="unpacks to more than 1 MB"):
        read_table(tmp_path / "t.xlsx", max_bytes=1_000_000)
    with pytest.raises(InputError, match="not a readable"):
        read_table(tmp_path / "t.xlsx")


def test_two_fully_quoted_columns_are_not_taken_for_decimal_commas(tmp_path):
    path = tmp_path / "quoted.csv"
    path.write_text('"0","1"\n"5","2"\n"10","7"\n')
    assert read_table(path).numbers(1).tolist() == [1, 2, 7]


@pytest.mark.parametrize("remark", ["!v2.4.1", "Logging started", "fw,v2.4.1", "*** rec ***", "s,m\nSmp,Avg", "START"])
def test_a_loggers_remark_under_the_header_is_left_out_and_named(saved, remark):
    table = saved(f"time,draught\n{remark}\n0,1.5\ntime,draught\n{remark}\n1,2.5\n")
    assert table.numbers(table.require(DRAUGHT)).tolist() == [1.5, 2.5]
    (note,) = table.unread_rows()
    assert remark.split("\n")[-1].replace(",", " ") in note


def test_what_is_left_out_is_named(saved):
    table = saved("time,draught,trim,empty\n0,1.5,0,\n# a remark\n#1,9.5,0,\n2,2.5,0,\nMax,2.5,0,1\nBy the mate\n")
    assert table.numbers(1).tolist() == [1.5, 2.5]
    assert table.unread_columns([table.find(TIME), 1]) == {2: "trim"}
    assert table.unread_rows()[0].endswith("lines 4 ('#1 9.5 0'); 6 ('Max 2.5 0 1'); 7 ('By the mate').")


@pytest.mark.parametrize(
    "text",
    [
        "name,time,draught,trim\n1,0,1.5,\nlast,1,2.5,0\n",
        "name,time,draught\n#1,0,1.5\n#2 ballast,1,2.5\n",
        "draught,trim\n9,0\nname,time,draught\na,0,1.5\nb,1,2.5\n",
    ],
)
def test_rows_of_data_are_not_taken_for_footers_comments_or_settings(saved, text):
    table = saved(text)
    assert table.numbers(table.require(DRAUGHT)).tolist() == [1.5, 2.5]
