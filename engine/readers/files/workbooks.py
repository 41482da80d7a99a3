"""Workbooks (xlsx, xlsb, xls, ods) to tables, one for each sheet, within limits on size, memory and time."""

import io
import json
import subprocess
import sys
import tempfile
import time
import zipfile
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from ...errors import InputError
from ...limits import MAX_ARCHIVE_FILES, MAX_UNPACKED_BYTES
from ...messages import Message, say
from ...portable import end_family, family_memory
from ..values.cells import size_in
from ..values.numerals import float_text
from .table import MAX_CELLS, Row, Stored, Table, cell_at, check_extent, quoted

MAX_WORKBOOK_MEMORY = 800 * 2**20  # while it is parsed; a full sheet of five columns takes less
MAX_WORKBOOK_SECONDS = 120

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_WATCH_SECONDS = 0.05
_LONGEST_CAUSE = 200
_FAULTS = {
    "password": say("The workbook is protected by a password. Save a copy without it."),
    "damaged": say("This file is a damaged workbook, or no workbook at all. Save the list again as xlsx or CSV."),
    "cells": say("The workbook spans more than {most} cells, the limit.", most=MAX_CELLS),
    "memory": say("The workbook needs more than {most} MB of memory, the limit.", most=MAX_WORKBOOK_MEMORY // 2**20),
    "time": say("The workbook takes more than {most} seconds to open, the limit.", most=MAX_WORKBOOK_SECONDS),
}


class Sheet(NamedTuple):
    """A sheet's cells, and whether its user sees it."""

    table: Table
    visible: bool


def is_workbook(data: bytes) -> bool:
    """Tell by the content: a file's name often lies."""
    return data.startswith((_ZIP, _OLE))


def read_sheets(data: bytes) -> list[Sheet]:
    """Return every worksheet."""
    if data.startswith(_ZIP):
        _check_archive(data)
    answer = _parse(data)
    if answer.get("fault") in ("password", "damaged"):
        raise InputError(_FAULTS[answer["fault"]])
    if "fault" in answer:
        raise _past_limit(_FAULTS[answer["fault"]])
    names = tuple(sheet["name"] for sheet in answer["sheets"])
    return [Sheet(_table(sheet, names), sheet["visible"]) for sheet in answer["sheets"]]


def _check_archive(data: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise InputError(_FAULTS["damaged"]) from None
    if len(members) > MAX_ARCHIVE_FILES:
        raise _past_limit(say("The workbook has more than {most} parts, the limit.", most=MAX_ARCHIVE_FILES))
    if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
        raise _past_limit(
            say("The workbook unpacks to more than {most} MB, the limit.", most=MAX_UNPACKED_BYTES // 2**20)
        )


def _past_limit(sentence: Message) -> InputError:
    return InputError(say("{sentence} Copy the list alone into a new workbook, or save it as CSV.", sentence=sentence))


def _parse(data: bytes) -> dict[str, Any]:
    command = [sys.executable, "-P", str(Path(__file__).with_name("workbook_process.py")), str(MAX_CELLS)]
    try:
        with tempfile.TemporaryFile() as source, tempfile.TemporaryFile() as output:
            source.write(data)
            source.seek(0)
            with subprocess.Popen(command, stdin=source, stdout=output, stderr=subprocess.PIPE) as process:
                try:
                    limit, errors = _watch(process)
                finally:
                    if process.poll() is None:
                        end_family(process.pid)
            output.seek(0)
            has_started, answer = output.readline(), output.read()
    except OSError as error:
        raise _failed_to_start(error.strerror or str(error)) from None
    if limit:
        return {"fault": limit}
    if not has_started:
        raise _failed_to_start(errors.strip().rpartition("\n")[2] or str(process.returncode))
    if process.returncode:
        return {"fault": "memory" if "alloc" in errors else "damaged"}  # the last word of Rust's allocator
    return dict(json.loads(answer))


def _watch(process: subprocess.Popen[bytes]) -> tuple[str, str]:
    """Wait for the parser. Return the name of the limit that it passed, if any, and its standard error."""
    deadline = time.monotonic() + MAX_WORKBOOK_SECONDS
    while time.monotonic() < deadline:
        with suppress(subprocess.TimeoutExpired):
            return "", process.communicate(timeout=_WATCH_SECONDS)[1].decode(errors="replace")
        if family_memory(process.pid) > MAX_WORKBOOK_MEMORY:
            return "memory", ""
    return "time", ""


def _failed_to_start(cause: str) -> InputError:
    return InputError(
        say(
            "Binsight could not start its reader of workbooks: {cause}. The file is not at fault. "
            "Try again, or save the list as CSV, or paste its cells.",
            cause=quoted(cause, _LONGEST_CAUSE),
        )
    )


def _table(sheet: dict[str, Any], names: tuple[str, ...]) -> Table:
    check_extent(len(sheet["rows"]))
    rows = [[cell.strip() if isinstance(cell, str) else _text(cell) for cell in row] for row in sheet["rows"]]
    for number, column, text in sheet["shown"]:
        check_extent(number)
        rows.extend([] for _ in range(len(rows), number))
        row = rows[number - 1]
        row.extend("" for _ in range(len(row), column + 1))
        row[column] = text
    for (top, left), (bottom, right) in sheet["merged"]:
        if left == right and top < len(rows):
            _fill_down(rows[top : bottom + 1], left)
    return Table(
        rows,
        range(1, len(rows) + 1),
        sheet["name"],
        names,
        hidden_rows=frozenset(sheet["hidden_rows"]),
        hidden_columns=frozenset(sheet["hidden_columns"]),
        struck=frozenset(map(tuple, sheet["struck"])),
    )


@lru_cache(maxsize=4096, typed=True)
def _text(value: float | bool) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    text = float_text(value)
    return text if text.isdigit() else Stored(text)


def _fill_down(rows: list[Row], column: int) -> None:
    """A name merged over several rows belongs to each. A merged number may be for each or for all, so it stays."""
    name = cell_at(rows[0], column)
    if name and not size_in(name):
        for row in rows[1:]:
            if any(row) and column < len(row):
                row[column] = name
