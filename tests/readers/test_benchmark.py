from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import InputError, Instance
from engine.readers.benchmark import file_kind, read_benchmark

ORLIB = "2\n a_00 \n 10.0 3 2\n3.5\n6.5\n3.5\n a_01\n 8 2 1\n3\n5\n"
BPPLIB = "4\n10\n7\n3\n3\n5\n"
DEMANDS = "3\n10\n7\t1\n5 1\n3  2\n"
TWELVE = "12\n100\n" + "".join(f"{size}\n" for size in range(31, 43))


def items(instance):
    return {size * instance.unit: count for size, count in zip(instance.sizes.tolist(), instance.counts, strict=True)}


def read(text):
    return read_benchmark(text.encode(), "folder/case.txt")


def test_orlib_file_gives_each_instance_its_own_name_and_exact_sizes():
    first, second = read(ORLIB)
    assert (first.name, first.capacity * first.unit) == ("a_00", 10)
    assert items(first) == {Fraction("6.5"): 1, Fraction("3.5"): 2}
    assert (second.name, items(second)) == ("a_01", {5: 1, 3: 1})


@pytest.mark.parametrize("text", [BPPLIB, DEMANDS])
def test_both_bpplib_formats_give_one_instance_named_by_the_stem(text):
    (instance,) = read(text)
    assert (instance.name, instance.capacity, items(instance)) == ("case", 10, {7: 1, 5: 1, 3: 2})


@pytest.mark.parametrize("text", [ORLIB, BPPLIB, DEMANDS])
@pytest.mark.parametrize("line_end", ["\r\n", "\r", "\n\n", " \t\n", ";;\n"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32"])
def test_line_ends_marks_and_blank_lines_change_nothing(text, line_end, encoding):
    data = ("\n" + text).replace("\n", line_end).encode(encoding)
    assert [(i.name, items(i)) for i in read_benchmark(data, "case.txt")] == [(i.name, items(i)) for i in read(text)]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("", 1, "empty"),
        ("4\n", 1, "ends before the capacity"),
        ("4\n10\n7\n\n3\n", 5, "has 2 sizes, but announces 4"),
        ("2\n10\n7\n3\n3\n", 5, "has 3 sizes, but announces 2"),
        ("3\n10\n7\n0\n3\n", 4, "above zero, not 0"),
        ("3\n10\n7\n\n\n-3\n3\n", 6, "above zero, not -3"),
        ("3\n10\n7\nnan\n3\n", 4, "“nan” is not a number"),
        ("3\n10\n7\n3,5\n3\n", 4, "with a point"),
        ("3\n10\n7\n,5\n3\n", 4, "with a point"),
        ("3\n10\n7\n3\n11\n", 5, "11 is above the capacity, 10"),
        ("11\n10\n7\n11\n", 4, "11 is above the capacity"),
        ("3\n0\n7\n3\n1\n", 2, "must be above zero"),
        ("2.5\n10\n7\n3\n", 1, "whole number"),
        ("2\n10\n7 1\n3\n", 4, "a size and its demand"),
        ("2\n10\n7 1\n3 1.5\n", 4, "a whole number, 1,000,000,000 at most, not 1.5"),
        ("1\n10\n7 99999999999\n", 3, "1,000,000,000 at most"),
        ("99999999999\n10\n7\n", 1, "1,000,000,000 at most"),
        ("1\n10\n1e999999\n", 3, "30 digits"),
        ("2\n1e20\n7\n3\n", 2, "round to fewer digits"),
        (ORLIB.removesuffix("5\n"), 9, "a_01 has 1 size, but announces 2"),
        (ORLIB.split(" 8 2")[0], 7, "count of “a_01” are missing"),
        (ORLIB.replace("2", "3", 1), 10, "fewer instances than the first line"),
        (ORLIB.replace("2", "1", 1), 7, "more instances than the first line"),
        (ORLIB.replace("10.0 3", "10.0 4"), 7, "a_00 has 3 sizes, but announces 4"),
        (ORLIB.replace("10.0 3", "10.0 2"), 6, "a_00 has more sizes than it announces"),
        (ORLIB + "4\n", 11, "a_01 has more sizes than it announces"),
        (ORLIB.replace("6.5", "six"), 5, "“six” is not a number"),
        (ORLIB.replace("8 2 1", "8 two 1"), 8, "“two” is not a number"),
    ],
)
def test_a_fault_is_told_with_its_file_line_and_cause(text, line, cause):
    with pytest.raises(InputError) as refusal:
        read(text)
    assert str(refusal.value).startswith(f"folder/case.txt, line {line}: ")
    assert cause in str(refusal.value)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        (ORLIB, "benchmark"),
        (ORLIB[:22], "benchmark"),
        (DEMANDS, "benchmark"),
        (TWELVE, "benchmark"),
        (TWELVE.replace("35", "x"), "benchmark"),
        (TWELVE[:-3], "either"),
        (BPPLIB, "either"),
        ("1200\n850\n850\n2310\n", "either"),
        ("2400 5\n1800 3\n745 8\n", "list"),
        ("2400\n1800\n745 x 8\n", "either"),
        ("1200\nRail\n1800 3\n", "either"),
        ("18.5\n4.25\n21\n", "list"),
        ("length,quantity\n2400,5\n", "list"),
    ],
)
def test_item_lists_are_told_from_benchmark_files(text, kind):
    assert file_kind(text.encode()) == kind


@given(st.lists(st.integers(1, 1000), min_size=1, max_size=30))
def test_written_sizes_read_back(hundredths):
    sizes = [f"{size // 100}.{size % 100:02}" for size in hundredths]
    (instance,) = read("\n".join([str(len(sizes)), "10", *sizes]))
    assert items(instance) == items(Instance.from_items(sizes, 10))


@given(st.sampled_from([ORLIB, BPPLIB, DEMANDS]), st.integers(0, 50), st.integers(0, 9), st.binary(max_size=4))
def test_damage_is_read_or_refused_with_a_line(text, start, length, junk):
    data = text.encode()[:start] + junk + text.encode()[start + length :]
    assert file_kind(data) in ("benchmark", "list", "either")
    try:
        assert all(instance.item_count for instance in read_benchmark(data, "case.txt"))
    except InputError as error:
        assert str(error).startswith("case.txt, line ")
