"""Lines of text among the pieces, which may name the material of the rows under them."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby, takewhile
from typing import NamedTuple

from ....messages import say
from ...files.table import cell_at, quoted
from ...values.cells import PIECES, is_like_material, is_profile, material_key, size_in
from ..choices import HEADINGS, Answer, Question
from ..headers import title_of
from ..meanings.layout import Layout
from ..meanings.varieties import is_a_variety
from ..phrases import is_page_number, is_remark, may_be_material, titles_a_list, total_word, unit_stated
from .entry import PARTS, Entry, Skip
from .findings import Finding, Regions, Rows
from .questions import excerpts_of, row_changes

TEXTS = (Skip.NOTE, Skip.TITLE, Skip.HEADING)

_OFFERED = 4
_COUNT = re.compile(
    rf"(?<![\d ]) ?[ (,-][x×] ?(\d{{1,3}})\)?$|(?<![\w.,/])(\d{{1,3}}) ?(?:{PIECES}|sets\b|[x×](?! ?\d))", re.I
)


class Heading(NamedTuple):
    """The likeliest heading over a block of rows."""

    is_stated: bool  # it says that it is a material
    is_like_material: bool
    place: int
    name: str
    entry: Entry


Blocks = list[tuple[Heading | None, list[Entry]]]


def headings(rows: Rows) -> Iterator[Finding | Question]:
    """Give each block what its heading says, if the user or the headings make that plain; else perhaps ask."""
    choice, texts = rows.choices.headings, [entry for entry in rows.entries if entry.skipped in TEXTS]
    if choice == "notes" or not texts:
        return
    blocks = _blocks(rows, _differing_titles(texts))
    headed = [(heading, entries) for heading, entries in blocks if heading]
    if choice == "counts":
        for heading, entry in ((heading, entry) for heading, entries in headed for entry in entries):
            entry.times *= _count_in(heading.name)
    elif _name_materials(blocks, rows):
        for heading, entries in headed:
            yield heading.entry, Skip.HEADING
            _put_in_front(heading.name, entries, rows)
    elif _could_change_the_cut(blocks, rows):
        yield _question(blocks, rows.regions)


def _name_materials(blocks: Blocks, rows: Rows) -> bool:
    choices, found = rows.choices, [heading for heading, _ in blocks if heading]
    is_chosen = choices.headings == "materials" or (choices.material_column or "").casefold() == HEADINGS
    if is_chosen or any(heading.entry.skipped is Skip.HEADING for heading in found):
        return True
    if choices.material_column is not None:
        return False
    if all(is_a_variety(column, layout) for layout in rows.layouts.values() for column in layout.material):
        return _are_materials(found)  # a quality or a diameter only adds to a heading
    return _tell_pieces_apart(blocks) and all(is_profile(heading.name) for heading in found)


def _could_change_the_cut(blocks: Blocks, rows: Rows) -> bool:
    found = [heading for heading, _ in blocks if heading]
    if any(_count_in(heading.name) > 1 for heading in found):
        return True
    is_one_sheet = len({region.sheet_place for region in rows.regions.values()}) == 1
    are_titles = all(heading.entry.skipped is Skip.TITLE for heading in found)
    is_answered = rows.choices.tables_as == "one" and is_one_sheet and are_titles
    return _tell_pieces_apart(blocks) and not is_answered and not all(_names_a_place(heading.name) for heading in found)


def _count_in(name: str) -> int:
    """Return the 3 in `Gate A (3 off)` or `Gate A x 3`; else 1."""
    match = _COUNT.search(name)
    return int(match[1] or match[2]) or 1 if match else 1


def _put_in_front(heading: str, entries: list[Entry], rows: Rows) -> None:
    """The heading becomes one more column of the material, so that blanks in the others are still told as such."""
    for entry in entries:
        columns = len(rows.layouts[entry.table].material)
        own = [entry.material or PARTS * (columns - 1)] if columns or entry.material else []
        entry.material = PARTS.join([heading, *own])


def _blocks(rows: Rows, titles: set[str]) -> Blocks:
    blocks: Blocks = []
    for _, entries in groupby(rows.entries, lambda entry: rows.regions[entry.table].sheet_place):
        blocks.append((None, []))
        waiting: list[Heading] = []
        for entry in entries:
            if entry.skipped in TEXTS:
                waiting += _as_heading(entry, rows, titles)
            elif entry.skipped is None:
                if waiting and entry.size and not entry.total:
                    blocks.append((max(waiting, key=lambda heading: heading[:3]), []))
                    waiting = []
                blocks[-1][1].append(entry)
            elif entry.use is False and entry.size:
                waiting = []
    return [block for block in blocks if block[1]]


def _differing_titles(texts: list[Entry]) -> set[str]:
    """Return titles such as `Cut list, larch` and `Cut list, elm`, where there are several that begin or end alike."""
    titles = {entry.label for entry in texts if titles_a_list(entry.label)}
    ends = Counter((k, title.split()[k]) for title in titles for k in (0, -1))
    return {title for title in titles if any(ends[k, title.split()[k]] > 1 for k in (0, -1))}


def _as_heading(entry: Entry, rows: Rows, titles: set[str]) -> list[Heading]:
    if entry.skipped is Skip.TITLE and rows.choices.tables_as == "materials":
        return []
    cells = [cell for cell in entry.cells or () if cell and not is_page_number(cell)]
    if entry.skipped is Skip.HEADING:
        name, is_stated = _chosen(entry, cells), True
    else:
        name, is_stated = _after_a_key(cells) or _bare(entry, cells, rows.layouts[entry.table])
    if name:
        return [Heading(is_stated, is_like_material(name), entry.place, name, entry)]
    return [Heading(False, False, -1, entry.label, entry)] if entry.label in titles else []


def _chosen(entry: Entry, cells: list[str]) -> str:
    """A pivot table's heading has a count beside it, and a typed one such as `45x70 pine` was split in two."""
    if len(cells) == 2 and entry.size and entry.quantity and not size_in(entry.size):
        return entry.size
    return " ".join(cells[::-1] if len(cells) == 2 and cells[0][0].isdigit() else cells)


def _after_a_key(cells: list[str]) -> tuple[str, bool] | None:
    """Read `Material: Oak` and `Profile | IPE 200`. In a title block a value ends at the next key, and may be empty."""
    key, _, rest = " ".join(cells).partition(":")
    if rest.strip():
        after = [cell for cell in "\n".join(cells).partition(":")[2].split("\n") if cell.strip()]
        own = list(takewhile(lambda cell: ":" not in cell, after)) if len(after) > 1 or ":" in after[0][-1:] else after
        value, role = " ".join(own).strip(), title_of(key).role
        if role == "material":
            return value, own == after or may_be_material(value) or title_of(key).kinds != title_of("section").kinds
        is_unknown = role in ("", "section", "kind") and not is_remark(key) and not unit_stated(" ".join(cells))
        return value if is_unknown else "", False
    keys = [title_of(cell).role == "material" for cell in cells[::2]]
    if cells and len(cells) % 2 == 0 and keys[0]:
        return " ".join(value for value, is_named in zip(cells[1::2], keys, strict=True) if is_named), True
    return None


def _bare(entry: Entry, cells: list[str], layout: Layout) -> tuple[str, bool]:
    text = " ".join(cells).partition(":")[0].strip()
    states_a_unit = bool(unit_stated(text)) and title_of(text).role == "size"
    if is_remark(text) or total_word(text) or states_a_unit or not any(map(str.isalnum, text)):
        return "", False
    named = [column for column in layout.columns if column.title.role == "material" and column.title.says("material")]
    is_in_column = any(cell_at(entry.cells or [], column.index) for column in named)
    if entry.skipped is Skip.NOTE or (is_in_column and not layout.material):
        return text, is_in_column
    return text if len(cells) <= 2 else "", False


def _are_materials(found: list[Heading]) -> bool:
    are_several = len({heading.name for heading in found}) > 1
    sure = sum(heading.is_stated or (are_several and heading.is_like_material) for heading in found)
    return 2 * sure >= max(len(found), 1)


def _tell_pieces_apart(blocks: Blocks) -> bool:
    seen: dict[str, str] = {}
    names = ((material_key(h.name) if h else "", {entry.material for entry in rows}) for h, rows in blocks)
    return any(seen.setdefault(material, name) != name for name, materials in names for material in materials)


def _names_a_place(name: str) -> bool:
    """`Ground floor` and `Level 2` do; `Floor boards` does not."""
    words = [word for word in name.split() if len(word) > 1 and not word[0].isdigit()]
    return 0 < len(words) <= 2 and title_of(words[-1]).says("place", "order") and not may_be_material(name)


def _question(blocks: Blocks, regions: Regions) -> Question:
    under: dict[str, list[Entry]] = {}
    for heading, rows in blocks:
        if heading:
            under.setdefault(heading.name, []).extend(rows)
    names = list(under)
    answers = [
        Answer(say("Yes, each names the material of the rows under it"), {"headings": "materials"}),
        Answer(say("No, all is cut from the same stock"), {"headings": "notes"}),
    ]
    if any(_count_in(name) > 1 for name in names):
        answers.append(Answer(say("No, but each says how often its rows are wanted"), {"headings": "counts"}))
    for name in names if len(names) <= _OFFERED else (names[0], names[-1]):
        text = say("The rows under {heading} are not to be cut", heading=quoted(name))
        answers.append(Answer(text, row_changes(regions, "skip_rows", under[name])))
    return Question(
        say("Do headings such as {headings} name the material?", headings=[quoted(name) for name in names[:2]]),
        "headings",
        answers,
        say("The rows under them are planned together."),
        excerpts_of([heading.entry for heading, _ in blocks if heading], regions),
    )
