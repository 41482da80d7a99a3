import io
import zipfile

import pytest

from engine import InputError
from engine.benchmarks import files
from engine.benchmarks.files import is_archive, read_bytes, read_path, read_uploads

ONE = b"3\n10\n7\n3\n5\n"
TWO = b"2\nu_00\n10 1 1\n4\nu_01\n10 1 1\n6\n"
TREE = {"a/p10.txt": ONE, "a/p2.txt": ONE, "many.txt": TWO, "README.txt": b"About\nthese sets", "__MACOSX/x.txt": b"0"}


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def names(sets):
    return {found.name: list(found.labels) for found in sets}


def test_a_folder_and_its_zip_give_the_same_sets_and_name_what_they_pass_over(tmp_path):
    for name, data in TREE.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(data)
    skipped = []
    expected = {"a": ["p2", "p10"], "u": ["u_00", "u_01"]}
    assert names(read_path(tmp_path, skipped.append)) == expected
    assert names(read_bytes(zipped(TREE), "sets.zip", skipped.append)) == expected
    assert skipped == [str(tmp_path / "README.txt"), "sets.zip/README.txt"]


@pytest.mark.parametrize("damaged", [b"", ONE[:-2], b"x" + ONE])
def test_a_damaged_file_among_others_is_refused_not_passed_over(damaged):
    with pytest.raises(InputError, match=r"sets.zip/b.txt, line \d"):
        read_bytes(zipped({"a.txt": ONE, "b.txt": damaged}), "sets.zip")


def test_folders_and_instances_of_one_name_stay_apart():
    sets = read_bytes(zipped({"x/in/a.txt": ONE, "x/in/a.bpp": ONE, "y/in/a.txt": ONE}), "z.zip")
    assert names(sets) == {"z/x/in": ["a", "a (2)"], "z/y/in": ["a"]}


def test_uploaded_single_instances_make_one_set():
    sets = read_uploads([("hard_2.txt", ONE), ("hard_1.txt", ONE)])
    assert names(sets) == {"hard": ["hard_1", "hard_2"]}


@pytest.mark.parametrize(
    ("limit", "value", "message"),
    [
        ("MAX_UNPACKED_BYTES", 20, "unpacks to more than"),
        ("MAX_ARCHIVE_FILES", 2, "more than 2 files"),
        ("MAX_FILE_BYTES", 20, "the limit for one file"),
    ],
)
def test_limits_are_refused_by_name(monkeypatch, limit, value, message):
    monkeypatch.setattr(files, limit, value)
    with pytest.raises(InputError, match=message):
        read_bytes(zipped(TREE), "sets.zip")


def test_a_zip_that_is_cut_short_or_has_no_instances_is_refused():
    with pytest.raises(InputError, match="damaged or cut short"):
        read_bytes(zipped(TREE)[:-30], "sets.zip")
    with pytest.raises(InputError, match="holds no benchmark file"):
        read_bytes(zipped({"notes.md": b"words"}), "sets.zip")


def test_a_workbook_is_not_taken_for_a_zip_of_instances():
    assert not is_archive(zipped({"[Content_Types].xml": b""}), "order.xlsx")
    assert is_archive(zipped(TREE), "no_suffix")
