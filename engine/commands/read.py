"""Show how an item list is read, and what is still open."""

import argparse
from collections import defaultdict
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import InputError
from ..messages import Text, plural, say
from ..readers.values.measures import format_size
from . import list_flags
from .json_lines import json_line

if TYPE_CHECKING:
    from ..readers.items import Item, ItemList
    from ..readers.lists.choices import Question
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


def _record(reading: "Reading", outcomes: list[Text]) -> dict[str, object]:
    from ..readers.lists import account

    item_list = reading.item_list
    carried = item_list.carried if item_list else ()

    def record(item: "Item") -> dict[str, object]:
        own = {"size": item.size, "count": item.quantity, "label": item.label, "row": item.row, "order": item.order}
        return own | {"carried": dict(zip(carried, item.carried, strict=True))}

    questions = [_question_record(q, outcomes if place == 0 else []) for place, q in enumerate(reading.all_questions)]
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
                "why": str(meaning.why),
            }
            for part in reading.parts
            for c, meaning in part.layout.explained()
        ],
        "notes": [str(note) for note in (*account.skipped_lines(reading), *reading.notes)],
    }


def _question_record(question: "Question", outcomes: list[Text]) -> dict[str, object]:
    from ..readers.lists.flags import flags_of

    answers = [{"text": str(answer.text), "flags": flags_of(answer)} for answer in question.answers]
    for answer, outcome in zip(answers, outcomes, strict=False):
        answer["leads_to"] = str(outcome)
    return {"text": str(question), "assumed": str(question.assumed or ""), "answers": answers}


def _lines(file: str, reading: "Reading", outcomes: list[Text]) -> list[str]:
    from ..readers.lists import account
    from ..readers.lists.flags import with_answers

    item_list = reading.item_list
    lines = [f"{file}: {account.totals_line(item_list) if item_list else say('not read yet')}."]
    lines += [f"  {line}" for line in account.all_lines(reading)]
    for part in reading.parts:
        lines += [f"  {c.letter} {account.meaning_line(c, meaning)}" for c, meaning in part.layout.explained()]
    if item_list:
        lines += _item_lines(item_list)
    for place, question in enumerate(reading.all_questions):
        lines += ["", with_answers(question, outcomes if place == 0 else [])]
    return lines


def _item_lines(item_list: "ItemList") -> list[str]:
    lines = []
    for name, items in _by_material(item_list).items():
        lines += ["", name or str(say("Pieces"))]
        for item in items[:_LISTED_ITEMS]:
            lines.append(
                f"  {item.quantity:>6,} × {format_size(item.size, item_list.notation):<14} {item.label}".rstrip()
            )
        if (more := len(items) - _LISTED_ITEMS) > 0:
            lines.append(f"  {plural('and {count} more row', 'and {count} more rows', more)}")
    return lines
