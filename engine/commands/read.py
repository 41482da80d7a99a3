"""Show how an item list is read, and what is still open."""

import argparse
from collections import defaultdict
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import InputError
from ..messages import say
from ..readers.values.measures import format_size
from . import list_flags
from .json_lines import json_line

if TYPE_CHECKING:
    from ..readers.items import Item, ItemList
    from ..readers.lists.reading import Reading

_LISTED_ITEMS = 40  # of each material; `--json` has them all


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's flags."""
    parser.add_argument("path", type=Path, metavar="PATH", help="an item list, or a folder or zip of NC files")
    parser.add_argument("more", type=Path, nargs="*", metavar="NC", help="more NC files of the same list")
    parser.add_argument("--json", action="store_true", help="print the reading as one line of JSON")
    parser.add_argument("--format", choices=("benchmark", "list"), help="what a bare column of numbers is")
    list_flags.add_arguments(parser)


def run(options: argparse.Namespace) -> int:
    """Print the reading. Return 2 while there is a question, else 0."""
    from ..readers.dstv.bundles import leads_to_nc
    from ..readers.lists.draft import Draft
    from ..readers.lists.intake import source_at
    from ..readers.lists.reading import Reading

    name, paths = options.path.name, [options.path, *options.more]
    try:
        if options.more and (others := [path for path in paths if not leads_to_nc(path)]):
            raise InputError(say("Only NC files are read as one list, and {path} is none.", path=str(others[0])))
        name, data = source_at(paths)
        draft = Draft(name, data, list_flags.choices_of(options))
        reading, outcomes = draft.reading, draft.outcomes
    except InputError as error:
        reading, outcomes = Reading(error=error), []
    print(json_line(_record(reading, outcomes)) if options.json else "\n".join(_lines(name, reading, outcomes)))
    return 2 if reading.all_questions else 0


def _by_material(item_list: "ItemList | None") -> "dict[str, list[Item]]":
    materials = defaultdict(list)
    for item in item_list.items if item_list else ():
        materials[item.material].append(item)
    return materials


def _record(reading: "Reading", outcomes: list[str]) -> dict[str, object]:
    from ..readers.lists import account
    from ..readers.lists.flags import flags_of

    item_list = reading.item_list
    carried = item_list.carried if item_list else ()

    def record(item: "Item") -> dict[str, object]:
        own = {"size": item.size, "count": item.quantity, "label": item.label, "row": item.row, "order": item.order}
        return own | {"carried": dict(zip(carried, item.carried, strict=True))}

    questions = [
        {"text": str(q), "assumed": q.assumed, "answers": [{"text": a.text, "flags": flags_of(a)} for a in q.answers]}
        for q in reading.all_questions
    ]
    for answer, outcome in zip(questions[0]["answers"] if outcomes else (), outcomes, strict=True):
        answer["leads_to"] = outcome  # type: ignore[index]
    return {
        "unit": item_list.notation.unit if item_list else "",
        "materials": [
            {"name": name, "items": list(map(record, items))} for name, items in _by_material(item_list).items()
        ],
        "questions": questions,
        "tables": [{"number": t.number, "name": str(t), "read": t.number in reading.regions} for t in reading.tables],
        "columns": [
            {
                "table": part.regions[0].number,
                "column": c.letter,
                "name": c.name,
                "meaning": meaning.kind,
                "why": meaning.why,
            }
            for part in reading.parts
            for c, meaning in part.layout.explained()
        ],
        "notes": [*account.skipped_lines(reading), *reading.notes],
    }


def _lines(file: str, reading: "Reading", outcomes: list[str]) -> list[str]:
    from ..readers.lists import account
    from ..readers.lists.flags import answer_lines

    item_list = reading.item_list
    lines = [f"{file}: {account.totals_line(item_list)}." if item_list else f"{file}: not read yet."]
    lines += [f"  {line}" for line in account.all_lines(reading)]
    for part in reading.parts:
        lines += [f"  {c.letter} {c}: {meaning.kind}, as {meaning.why}." for c, meaning in part.layout.explained()]
    for name, items in _by_material(item_list).items():
        assert item_list
        lines += ["", name or "Pieces"]
        shown = items[:_LISTED_ITEMS]
        lines += [
            f"  {i.quantity:>6,} × {format_size(i.size, item_list.notation):<14} {i.label}".rstrip() for i in shown
        ]
        lines += [f"  and {len(items) - len(shown):,} more rows"] * (len(items) > len(shown))
    for place, question in enumerate(reading.all_questions):
        answers = answer_lines(question)
        ends = (
            [f" ({outcome})" * bool(outcome) for outcome in outcomes] if outcomes and not place else [""] * len(answers)
        )
        lines += ["", f"{question}{' Add one of:' * bool(answers)}", *map(str.__add__, answers, ends)]
    return lines
