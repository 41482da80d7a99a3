"""A list in one call, for programs: a path or bytes in; the items with their doubts out, or a refusal."""

import os
from collections.abc import Sequence
from pathlib import Path

from ...errors import InputError
from ...limits import MAX_FILE_BYTES
from ...messages import Text, plural, say
from ..benchmark import too_large
from ..dstv.bundles import bundle_of_paths, leads_to_nc
from ..items import ItemList
from .choices import Choices
from .flags import answer_lines, with_answers
from .reading import Reading, read_file
from .rows.questions import fault_line

_LISTED_FAULTS = 10


def read_list(
    source: str | os.PathLike[str] | bytes, choices: Choices | None = None, *, name: str = "list", strict: bool = False
) -> ItemList:
    """Return the likeliest reading, with its doubts. Raise `InputError` if none is safe, or if `strict` and in doubt.

    `name` stands for the file's name where `source` is bytes.
    """
    name, data = (name, source) if isinstance(source, bytes) else source_at([Path(source)])
    return settled(read_file(data, name, choices), name, strict)


def settled(reading: Reading, file: str, strict: bool) -> ItemList:
    """Return a reading's list, or raise all that stands in its way, with the flags that would settle it."""
    if reading.item_list is None or (strict and reading.item_list.doubts):
        raise InputError(_refusal(file, reading))
    return reading.item_list


def source_at(paths: Sequence[Path]) -> tuple[str, bytes]:
    """Return the name and the content of one list: a file, or NC files and folders of them."""
    if paths[1:] or (leads_to_nc(paths[0]) and paths[0].is_dir()):
        return bundle_of_paths(paths)
    return paths[0].name, bytes_of(paths[0])


def bytes_of(path: Path) -> bytes:
    """Return a file's content, within the limit."""
    try:
        if path.stat().st_size > MAX_FILE_BYTES:
            raise too_large(path.name)
        with path.open("rb") as file:
            return file.read(MAX_FILE_BYTES + 1)  # a pipe states no size
    except OSError as error:
        raise InputError(say("{file} cannot be read: {cause}.", file=str(path), cause=str(error.strerror))) from None


def _refusal(file: str, reading: Reading) -> str:
    """Name each open question with the flags that answer it, and each bad cell."""
    lines: list[Text] = [f"{file}: {with_answers(question)}" for question in reading.questions]
    lines += [f"{file}: {fault_line(entry, reading.regions)}" for entry in reading.faults[:_LISTED_FAULTS]]
    if (more := len(reading.faults) - _LISTED_FAULTS) > 0:
        lines.append(f"{file}: {plural('{count} more row needs mending.', '{count} more rows need mending.', more)}")
    for question in reading.all_questions[len(reading.questions) :]:
        if question.answers:
            lines.append(say("Mend the file, or add:") if len(question.answers) == 1 else say("Or add one of:"))
            lines += answer_lines(question)
    if error := reading.error:
        lines.append(str(error) if str(error).startswith(file) else f"{file}: {error}")
    return "\n".join(map(str, lines))
