"""Many NC files as one source. A folder, or the files that were dropped together, become a zip."""

import io
import lzma
import os
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path, PurePosixPath

from ...errors import InputError
from ...limits import MAX_ARCHIVE_FILES, MAX_FILE_BYTES, MAX_UNPACKED_BYTES
from ...messages import say
from .header import starts_as_nc

_SUFFIXES = (".nc", ".nc1", ".dstv")
_END = re.compile(rb"[\r\n] *EN\s*\x1a?\s*$")
_TAIL_BYTES = 200
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError, ValueError)
_MEGABYTE = 2**20

File = tuple[str, bytes]  # a name and its content


def is_nc_file(name: str, data: bytes) -> bool:
    """Whether a file is meant as an NC file, even a damaged one."""
    return _has_nc_name(name) or (bool(_END.search(data[-_TAIL_BYTES:])) and starts_as_nc(data))


def holds_nc(name: str, data: bytes) -> bool:
    """Whether a file is an NC file, or a zip with some."""
    return is_nc_file(name, data) or any(map(_has_nc_name, _names_in(io.BytesIO(data))))


def leads_to_nc(path: Path, mostly: bool = False) -> bool:
    """Whether a path is an NC file, or a folder or a zip with some; if `mostly`, with more of them than of others."""
    try:
        if path.is_dir():
            names = [file.name for file in _files_under(path)]
        elif not path.is_file() or path.stat().st_size > MAX_FILE_BYTES:
            return False
        elif not (names := _names_in(path)):
            return is_nc_file(path.name, path.read_bytes())
    except OSError:  # it is refused when it is read
        return False
    found = sum(map(_has_nc_name, names))
    return found > (len(names) - found if mostly else 0)


def as_lists(files: Sequence[File]) -> list[File]:
    """Return the files that were dropped together, with all NC files among them as one."""
    nc, others = list[File](), list[File]()
    for file in files:
        (nc if holds_nc(*file) else others).append(file)
    return [bundle(nc), *others] if nc[1:] else list(files)


def bundle_of_paths(paths: Sequence[Path]) -> File:
    """Return the files and folders as one zip, and a name for it."""
    name, data = bundle(file for path in paths for file in _read(path))
    folders = {path.resolve() if path.is_dir() else path.resolve().parent for path in paths}
    return folders.pop().name if len(folders) == 1 else name, data


def bundle(files: Iterable[File]) -> File:
    """Return the files as one zip, and a name for it. It is within the limits on one upload."""
    packed, names = io.BytesIO(), set[str]()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in files:
            for inner, content in members(name, data) if _names_in(io.BytesIO(data)) else [(name, data)]:
                own = inner.encode(errors="replace").decode()
                own = f"{len(names) + 1}/{own}" if own in names else own
                names.add(own)
                archive.writestr(zipfile.ZipInfo(own), content)
                _check_limits(len(names), packed.tell(), MAX_FILE_BYTES)
    return str(say("NC files")), packed.getvalue()


def members(name: str, data: bytes) -> Iterator[File]:
    """Yield the files of a zip; of any other file, itself."""
    if not _names_in(io.BytesIO(data)):
        yield name, data
        return
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        listed = [member for member in archive.infolist() if _is_users(member.filename)]
        _check_limits(len(listed), sum(member.file_size for member in listed), MAX_UNPACKED_BYTES)
        for member in listed:
            _check_limits(1, member.file_size, MAX_FILE_BYTES)
            try:
                with archive.open(member) as file:
                    content = file.read(member.file_size)
            except _ZIP_FAULTS:
                said = say("{file} cannot be unpacked: the zip is damaged, or has a password.", file=member.filename)
                raise InputError(said) from None
            yield member.filename, content


def _has_nc_name(name: str) -> bool:
    return name.lower().endswith(_SUFFIXES)


def _is_users(name: str) -> bool:
    """Folders, hidden files and the shadows that a Mac adds to a zip are not."""
    parts = PurePosixPath(name).parts
    return not name.endswith("/") and not any(part.startswith((".", "__MACOSX")) and part != ".." for part in parts)


def _names_in(file: Path | io.BytesIO) -> list[str]:
    """Return the names in a zip; none for anything else."""
    try:
        with zipfile.ZipFile(file) as archive:
            return list(filter(_is_users, archive.namelist()))
    except _ZIP_FAULTS:
        return []


def _files_under(folder: Path) -> list[Path]:
    def refuse(error: OSError) -> None:
        raise error

    found = (Path(root, name) for root, _, names in os.walk(folder, onerror=refuse) for name in names)
    return [file for file in found if _is_users(file.relative_to(folder).as_posix())]


def _read(path: Path) -> Iterator[File]:
    """A folder's drawings and the like are named in a note, so only their names are taken."""
    try:
        is_folder = path.is_dir()
        for file in _files_under(path) if is_folder else [path]:
            name = file.relative_to(path).as_posix() if is_folder else file.name
            if is_folder and not _has_nc_name(name):
                yield name, b""
            else:
                _check_limits(1, file.stat().st_size, MAX_FILE_BYTES)
                yield name, file.read_bytes()
    except OSError as error:
        raise InputError(
            say("{file} cannot be read: {why}.", file=str(error.filename), why=str(error.strerror))
        ) from None


def _check_limits(files: int, size: int, most_bytes: int) -> None:
    if files > MAX_ARCHIVE_FILES:
        raise InputError(say("There are more than {most} files, the limit. Split the order.", most=MAX_ARCHIVE_FILES))
    if size > most_bytes:
        most = most_bytes // _MEGABYTE
        raise InputError(say("The files hold more than {most} MB, the limit. Split the order.", most=most))
