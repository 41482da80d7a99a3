"""Benchmark sets from a file, a folder or a zip.

A file with several instances is a set of its own; files with one are gathered by their folder. A file with
a rule is known by its name or its first lines, unless a `file_format`, one of `RULED_FORMATS`, is given for all.
"""

import io
import lzma
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from ..errors import InputError
from ..limits import MAX_ARCHIVE_FILES, MAX_FILE_BYTES, MAX_UNPACKED_BYTES
from ..model import Instance
from ..readers.benchmark import file_kind, read_benchmark, too_large
from ..readers.benchmark_rows import NUMBER, Rows
from ..readers.ruled import read_ruled, ruled_format
from .sets import BenchmarkSet

OnSkip = Callable[[str], None]  # is told the name of each file that is no benchmark file

_INSTANCE_SUFFIXES = (".txt", ".bpp", ".csp", ".dat", ".vbp")
_WORKBOOK_MEMBERS = {"[Content_Types].xml", "mimetype"}
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError, ValueError)


class _File(NamedTuple):
    name: str  # for messages
    folder: tuple[str, ...]  # from the folder or zip that was named, which comes first
    data: bytes


def read_path(path: Path, on_skip: OnSkip = lambda _: None, file_format: str | None = None) -> list[BenchmarkSet]:
    """Return the sets in a benchmark file, a zip, or a folder and its subfolders."""
    if path.is_dir():
        return _gather(_folder_files(path, on_skip), str(path), on_skip, file_format)
    return read_bytes(file_bytes(path), str(path), on_skip, file_format)


def read_bytes(
    data: bytes, file: str, on_skip: OnSkip = lambda _: None, file_format: str | None = None
) -> list[BenchmarkSet]:
    """Return the sets in the content of a benchmark file or a zip."""
    if len(data) > MAX_FILE_BYTES:
        raise too_large(file)
    if is_archive(data, file):
        return _gather(_zip_files(data, file), file, on_skip, file_format)
    return [_file_set(_instances(data, file, file_format), file)]


def read_uploads(files: Sequence[tuple[str, bytes]], on_skip: OnSkip = lambda _: None) -> list[BenchmarkSet]:
    """Return the sets in files given as (name, content). Those with one instance each make one set together."""
    if len(files) == 1:
        return read_bytes(files[0][1], files[0][0], on_skip)
    _check_file_count(len(files), "The upload")
    shared = _shared_prefix([Path(name).stem for name, _ in files])
    members = (
        member
        for name, data in sorted(files, key=lambda file: natural_order(file[0]))
        for member in (_zip_files(data, name) if is_archive(data, name) else [_File(name, (shared or "upload",), data)])
    )
    return _gather(members, "The upload", on_skip)


def file_bytes(path: Path) -> bytes:
    """Return a file's content, or refuse it, without reading it, if it is above the limit."""
    try:
        if path.stat().st_size > MAX_FILE_BYTES:
            raise too_large(str(path))
        with path.open("rb") as file:
            data = file.read(path.stat().st_size or MAX_FILE_BYTES + 1)  # a pipe has no size
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    if len(data) > MAX_FILE_BYTES:
        raise too_large(str(path))
    return data


def is_archive(data: bytes, file: str) -> bool:
    """Whether this is a zip of files, and not a workbook, which is a zip too."""
    if file.lower().endswith(".zip"):
        return True
    try:
        return data.startswith(b"PK") and not _WORKBOOK_MEMBERS & set(zipfile.ZipFile(io.BytesIO(data)).namelist())
    except _ZIP_FAULTS:
        return False


def holds_instances(data: bytes, file: str) -> bool:
    """Whether a file among others is meant as a benchmark file. A damaged one is, so that it is not passed over."""
    if not file.lower().endswith(_INSTANCE_SUFFIXES):
        kind = "either" if ruled_format(data, file) else file_kind(data)
        return kind == "benchmark" or (kind == "either" and not file.lower().endswith((".csv", ".tsv")))
    head = Rows(data).tally(20)
    numeric = sum(times for row, times in head.items() if all(map(NUMBER.fullmatch, row.split())))
    return 2 * numeric >= head.total()


def natural_order(name: str) -> list[str]:
    """Return a sort key that puts `set2` before `set10`."""
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", name.lower())]


def _folder_files(root: Path, on_skip: OnSkip) -> Iterator[_File]:
    paths: list[Path] = []
    for folder, subfolders, names in os.walk(root):
        subfolders[:] = [name for name in subfolders if not _is_hidden(name)]
        paths += [Path(folder, name) for name in names if not _is_hidden(name)]
        _check_file_count(len(paths), str(root))
    for path in sorted(paths, key=lambda path: natural_order(str(path))):
        suffix = path.suffix.lower()
        if not path.is_file() or (path.stat().st_size > MAX_FILE_BYTES and suffix not in _INSTANCE_SUFFIXES):
            on_skip(str(path))
        elif suffix == ".zip":
            yield from _zip_files(file_bytes(path), str(path))
        else:
            yield _File(str(path), (root.resolve().name, *path.relative_to(root).parent.parts), file_bytes(path))


def _zip_files(data: bytes, file: str) -> Iterator[_File]:
    """Yield a zip's files from memory. Nothing is written, so a member's path can lead nowhere."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        members = [member for member in archive.infolist() if not member.is_dir()]
        _check_file_count(len(members), file)
        if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
            raise InputError(f"{file} unpacks to more than {MAX_UNPACKED_BYTES // 2**20} MB, the limit for a zip.")
        for member in sorted(members, key=lambda member: natural_order(member.filename)):
            path = PurePosixPath(member.filename.replace("\\", "/").lstrip("/"))
            if any(map(_is_hidden, path.parts)):
                continue
            if member.file_size > MAX_FILE_BYTES:
                raise too_large(f"{file}/{path}")
            if member.flag_bits & 1:
                raise InputError(f"{file} is protected by a password; unpack it first.")
            with archive.open(member) as content:
                yield _File(f"{file}/{path}", (Path(file).stem, *path.parent.parts), content.read(member.file_size))
    except InputError:
        raise
    except _ZIP_FAULTS:
        raise InputError(f"{file} is not a zip that can be read: it is damaged or cut short.") from None


def _gather(files: Iterable[_File], source: str, on_skip: OnSkip, file_format: str | None = None) -> list[BenchmarkSet]:
    groups: dict[tuple[str, ...], list[Instance]] = {}
    for file in files:
        if not holds_instances(file.data, file.name):
            on_skip(file.name)
            continue
        instances = _instances(file.data, file.name, file_format)
        place = (*file.folder, _file_set(instances, file.name).name) if len(instances) > 1 else file.folder
        groups.setdefault(place, []).extend(instances)
    if not groups:
        raise InputError(f"{source} holds no benchmark file in OR-Library, BPPLIB, vbp, conflicts or classes format.")
    last_names = [place[-1] for place in groups]
    return [
        BenchmarkSet(place[-1] if last_names.count(place[-1]) == 1 else "/".join(place), tuple(instances))
        for place, instances in groups.items()
    ]


def _instances(data: bytes, file: str, file_format: str | None) -> list[Instance]:
    if ruled := file_format or ruled_format(data, file):
        return [read_ruled(data, file, ruled)]
    return read_benchmark(data, file)


def _file_set(instances: list[Instance], file: str) -> BenchmarkSet:
    return BenchmarkSet(_shared_prefix([one.name for one in instances]) or Path(file).stem, tuple(instances))


def _shared_prefix(names: list[str]) -> str:
    """Return `u120` for `u120_00` to `u120_19`, and "" for names with no such part in common."""
    prefixes = {name.rpartition("_")[0] for name in names}
    return prefixes.pop() if len(prefixes) == 1 and len(names) > 1 else ""


def _is_hidden(name: str) -> bool:
    return (name.startswith(".") and name != "..") or name == "__MACOSX"


def _check_file_count(count: int, source: str) -> None:
    if count > MAX_ARCHIVE_FILES:
        raise InputError(f"{source} holds more than {MAX_ARCHIVE_FILES:,} files, the limit for a folder or a zip.")
