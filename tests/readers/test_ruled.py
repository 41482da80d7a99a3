import json

import pytest

from engine import InputError, solve
from engine.cli import main
from engine.readers.ruled import read_ruled

FILES = {
    "vbp": "2\n10 10\n3\n5 9 1\n0 1 1\n5 2 2\n",
    "conflicts": "3 10\n1 2 2\n2 3\n3 2 2\n",
    "classes": "3 2 10 1\n2 0\n3 1\n2 0\n",
}


@pytest.mark.parametrize(
    ("file_format", "rows"), [("vbp", [[1, 2], [3, 3]]), ("conflicts", [[1, 3], [2]]), ("classes", [[1, 3], [2]])]
)
def test_the_command_names_each_pieces_item_line(file_format, rows, tmp_path, capsys):
    (path := tmp_path / "small.txt").write_text(FILES[file_format])
    assert main(["solve", str(path), "--format", file_format, "--method", "ffd", "--json"]) == 0
    record = json.loads(capsys.readouterr().out)
    assert (record["name"], sorted(sorted(pattern["rows"]) for pattern in record["patterns"])) == ("small", rows)


def test_the_head_of_a_classes_file_may_take_four_lines():
    instances = [read_ruled(head + b"\n2 0\n3 1\n", "a", "classes") for head in (b"2 2 10 1", b"2\r\n2\r\n10\r\n1")]
    assert instances[0].fingerprint == instances[1].fingerprint
    assert solve(instances[0], "ffd").bins == 2


@pytest.mark.parametrize(
    ("file_format", "text", "cause"),
    [
        ("vbp", "", "ends before the number of measures"),
        ("vbp", "2\n10 10\n2\n5 9 1\n", "line 4: the file ends before a size"),
        ("vbp", "2\n10 10\n2\n5 9\n5 2 1 1\n", "line 4: the line ends before the count"),
        ("vbp", "2\n10 10\n1\n5 11 1\n", "line 4: a size must be a whole number from 0 to 10, not '11'"),
        ("vbp", "2\n10 10\n1\n5 -1 1\n", "not '-1'"),
        ("vbp", "2\n10 10\n1\n5 1 1\n5 1 1\n", "line 5: there are more item lines"),
        ("conflicts", "2 10\n1 2 3\n2 3\n", "line 2: the number of an item that it may not meet"),
        ("conflicts", "2 10\n1 2\n1 3\n", "line 3: item 1 is listed twice"),
        ("conflicts", FILES["classes"], "line 1: the line goes on"),
        ("classes", "1 2 10 1\n2 0 7\n", "line 2: the line goes on with '7'"),
    ],
)
def test_a_damaged_file_is_refused_by_its_line(file_format, text, cause):
    with pytest.raises(InputError, match=cause):
        read_ruled(text.encode(), "bad.txt", file_format)
