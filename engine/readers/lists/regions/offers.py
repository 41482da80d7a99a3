"""The question on which tables hold the pieces, with every plausible answer."""

from collections.abc import Iterator

from ....messages import Message, first_few, paragraph, plural, say
from ..choices import ALL, Answer, Question
from ..tables.region import Region

_OFFERED = 8  # tables that it names one by one


def about_tables(lists: list[Region], assumed: list[Region]) -> Question:
    """Ask which of these are read. With none `assumed`, nothing is planned meanwhile."""
    names = first_few([table.text for table in lists], _OFFERED)
    hidden = [table.text for table in lists[:_OFFERED] if not table.is_visible]
    return Question(
        paragraph(
            say("Which of these hold pieces to cut: {tables}?", tables=names),
            say("The workbook hides {tables}.", tables=hidden) if hidden else None,
        ),
        "tables",
        list(_answers(lists, (assumed or lists)[0])),
        say("Planned: {tables}.", tables=first_few([table.text for table in assumed], _OFFERED)) if assumed else None,
        [table.excerpt(caption=table.text) for table in lists[:3]],
    )


def _answers(lists: list[Region], likeliest: Region) -> Iterator[Answer]:
    yield from _both_ways(say("Both") if len(lists) == 2 else say("All {number}", number=len(lists)), ALL)
    for table in lists[:_OFFERED]:
        yield Answer(say("Only {table}", table=table.text), {"tables": str(table.number)})
    for table in _odd_ones(lists):
        others = ",".join(str(other.number) for other in lists if other is not table)
        yield from _both_ways(say("All but {table}", table=table.text), others)
    alike = [table for table in lists if table.header.names == likeliest.header.names]
    if 1 < len(alike) < len(lists) - 1:
        which = plural("The {count} like {table}", "The {count} like {table}", len(alike), table=alike[0].text)
        yield from _both_ways(which, ",".join(str(table.number) for table in alike))
    if any(table.left for table in lists) and len({table.sheet_place for table in lists}) == 1:
        yield Answer(say("They are the columns of one table"), {"shape": "rows"})


def _both_ways(which: Message, numbers: str) -> Iterator[Answer]:
    yield Answer(say("{tables}, as one list", tables=which), {"tables": numbers, "tables_as": "one"})
    yield Answer(
        say("{tables}, each a material of its own", tables=which), {"tables": numbers, "tables_as": "materials"}
    )


def _odd_ones(lists: list[Region]) -> list[Region]:
    """Return the tables that an answer may leave out: any of a few, and of many the first and the last."""
    return [] if len(lists) < 3 else lists if len(lists) <= 5 else [lists[0], lists[-1]]
