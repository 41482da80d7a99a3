"""NC files as one list."""

import json
from fractions import Fraction

import pytest

from engine.cli import main
from engine.errors import InputError
from engine.readers.dstv import bundles
from engine.readers.dstv.sections import suggested_turns
from engine.readers.lists.draft import Draft
from engine.readers.lists.intake import read_list
from engine.readers.lists.reading import read_file

from .nc_files import nc, zipped


def pieces(listed):
    return [(item.label, item.size, item.quantity) for item in listed.items]


def cells(listed, role):
    return [cell for cell, its in zip(listed.items[0].carried, listed.roles, strict=True) if its == role]


def test_a_piece_brings_its_mark_count_tilts_depth_and_mass():
    listed = read_list(nc("Träger 1", angles=("-29.202", "60.798", "0", "10")), name="a.nc1")
    assert pieces(listed) == [("Träger 1", 1200, 2)]
    assert (listed.items[0].material, listed.notation.unit) == ("RHS100*50*3 S355", "mm")
    found = [cells(listed, role) for role in ("tilt", "depth", "skew", "mass")]
    assert found == [["29.202", "60.798"], ["100 mm"], ["", "10"], ["6.6"]]


@pytest.mark.parametrize(
    ("text", "length"),
    [
        ("1200.00,1210.50", "1210.5"),
        ("1200.00, 0.00", "1200"),
        ("1200,50", "1200.5"),
        ("90,50", "90.5"),
        ("1.250", "1.25"),
    ],
)
def test_the_length_to_saw_follows_a_comma_and_a_decimal_comma_is_none(text, length):
    assert read_list(nc(length=text), name="a.nc").items[0].size == Fraction(length)


@pytest.mark.parametrize(
    "data", [nc().replace(b"\r", b""), b"\xef\xbb\xbf" + nc(), nc().decode().encode("utf-16"), nc()[:-4] + b"BO\r\n"]
)
def test_line_ends_encodings_and_a_missing_end_change_nothing(data):
    assert pieces(read_list(data, name="a.NC1")) == [("P1", 1200, 2)]


def test_marks_that_look_like_totals_and_odd_lengths_are_pieces():
    files = {"1.nc": nc("A", "100"), "2.nc": nc("Total", "12"), "10.nc": nc("Sum", "14000", count=900)}
    listed = read_list(zipped(files), name="job.zip", strict=True)
    assert pieces(listed) == [("A", 100, 2), ("Total", 12, 2), ("Sum", 14000, 900)]


def test_plates_and_other_files_are_left_out_with_a_note():
    files = {"a.nc1": nc(), "b.nc1": nc("B1", code="B"), "plan.pdf": b"%PDF", "__MACOSX/._a.nc1": b"\0"}
    reading = read_file(zipped(files), "job.zip")
    assert pieces(reading.item_list) == [("P1", 1200, 2)]
    assert list(map(str, reading.notes)) == [
        "1 plate is left out: b.nc1.",
        "Only the NC files are read, and not plan.pdf.",
    ]
    with pytest.raises(InputError, match="only plates"):
        read_list(nc(code="B"), name="b.nc1")


@pytest.mark.parametrize(
    ("data", "line"),
    [
        (nc(length="12x0"), 11),
        (nc(length="0"), 11),
        (nc(count="1.5"), 8),
        (nc().replace(b"  S355\r\n", b""), 10),
        (nc().replace(b"  50.00\r\n", b"  wide\r\n"), 13),
        (b"".join(nc().splitlines(keepends=True)[:12]), 12),
        (b"Length\n1200\n", 1),
        (b"", 1),
    ],
)
def test_a_damaged_file_is_named_with_its_line_and_nothing_is_planned_until_it_is_left_out(data, line):
    draft = Draft("job.zip", zipped({"good.nc1": nc("G"), "bad.nc1": data}))
    (question,) = draft.reading.questions
    assert str(question).startswith(f"bad.nc1, line {line}: ")
    assert draft.reading.item_list is None
    without = draft.answering(question.answers[0])
    assert pieces(without.item_list) == [("G", 1200, 2)]
    assert "bad.nc1" in str(without.reading.notes[0])


def test_the_same_mark_twice_is_a_question():
    draft = Draft(*bundles.bundle([("a.nc1", nc()), ("b.nc1", nc(length="1300")), ("c.nc1", nc("P2", "500"))]))
    (question,) = draft.reading.questions
    assert "P1 is in more than one file: a.nc1 and b.nc1" in str(question)
    assert draft.reading.item_list is None
    sizes = [[item.size for item in draft.answering(answer).item_list.items] for answer in question.answers]
    assert sizes == [[1200, 1300, 500], [1200, 500], [1300, 500]]


def test_turns_are_suggested_by_the_section():
    files = {f"{code}.nc": nc(code, profile=code, code=code, angles=(45, 0, 0, 0)) for code in ("I", "U", "T", "L")}
    listed = read_list(zipped(files | {"square.nc": nc()}), name="job.zip")
    assert suggested_turns(listed) == {"I S355": "any", "U S355": "spin", "T S355": "swap"}


def test_a_saved_list_keeps_its_tilts_when_it_is_edited():
    listed = read_list(nc(angles=(45, 0, 0, 0)), name="a.nc1")
    draft = Draft.of_list(listed)
    edited = draft.editing(draft.reading.entries[-1].place, {"quantity": "5"}).item_list
    assert (edited.items[0].quantity, cells(edited, "tilt")) == (5, ["-45", ""])


def test_a_zip_is_within_the_limits(monkeypatch):
    monkeypatch.setattr(bundles, "MAX_ARCHIVE_FILES", 1)
    with pytest.raises(InputError, match="the limit"):
        read_list(zipped({"a.nc": nc(), "b.nc": nc("B")}), name="job.zip")


def test_files_a_folder_and_a_zip_are_each_one_list_and_no_piece_is_turned_unasked(tmp_path, capsys):
    files = {"a.nc1": nc("A", angles=(-45, 45, 0, 0)), "b.nc1": nc("B", "900")}
    (folder := tmp_path / "job").mkdir()
    for name, data in files.items():
        (folder / name).write_bytes(data)
    (tmp_path / "job.zip").write_bytes(zipped(files))
    for paths in ([folder], [tmp_path / "job.zip"], sorted(folder.iterdir())):
        assert main(["read", *map(str, paths), "--json"]) == 0
        assert len(json.loads(capsys.readouterr().out)["materials"][0]["items"]) == 2
        assert main(["solve", *map(str, paths), "--stock", "6000", "--json", "--workers", "1"]) == 0
        (pattern,) = json.loads(capsys.readouterr().out)["patterns"]
        shortened = [round(cut["top"][0] - cut["bottom"][0]) for cut in pattern["cuts"] if cut["label"] == "A"]
        assert shortened == [100, 100]
