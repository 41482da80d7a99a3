"""From FILE.py:FUNCTION to a row of the table of methods. Only the readers of a command line call `method_name`."""

import hashlib
import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from threading import Lock

from ..errors import InputError, MethodError
from ..methods import METHODS, add_method
from .method import Keyword, OwnMethod
from .process import LOADING_SECONDS

_FACTORS = ("method", "set")  # which every experiment may have
_reading = Lock()


def method_name(text: str) -> str:
    """Return the name of the method that a command line gives. A function in a file joins the table first."""
    file, colon, function = text.rpartition(":")
    if not colon and not text.endswith(".py"):
        return text
    if not file or not function.isidentifier():
        raise InputError(f"A method of your own is named as FILE.py:FUNCTION, not as {text!r}.")
    path = Path(file).expanduser().absolute()
    try:
        source = path.read_bytes()
    except OSError as error:
        raise InputError(f"{file} cannot be read: {error.strerror}.") from None
    name = _name_for(path, function)
    unread = OwnMethod(name, f"{function} in {path.name}", "", function, path=path)
    add_method(_described(_with_source(unread, source)))
    return name


def own_methods() -> list[OwnMethod]:
    """Return the methods that the command line has named."""
    return [method for method in METHODS.values() if isinstance(method, OwnMethod)]


def take_in_edits() -> None:
    """Read the files again. One that no longer loads keeps its parameters, and its runs say what is wrong."""
    with _reading:
        for method in own_methods():
            try:
                source = method.path.read_bytes()
            except OSError:
                source = b""
            if source != method.source:
                edited = _with_source(method, source)
                with suppress(MethodError):
                    edited = _described(edited)
                add_method(edited)


def _name_for(path: Path, function: str) -> str:
    """The function's name, with its file's in front if that is taken."""
    for name in (function, re.sub(r"\W", "-", f"{path.stem}-{function}")):
        holder = METHODS.get(name)
        if holder is None or (isinstance(holder, OwnMethod) and (holder.path, holder.entry) == (path, function)):
            return name
    raise InputError(f"There is a method {function} already; give the function in {path.name} another name.")


def _with_source(method: OwnMethod, source: bytes) -> OwnMethod:
    version = hashlib.sha256(f"{method.entry}\n".encode() + source).hexdigest()[:16]
    return replace(method, source=source, version=version)


def _described(method: OwnMethod) -> OwnMethod:
    about = method.ask(LOADING_SECONDS)
    for name in _FACTORS:
        if name in about["defaults"]:
            raise MethodError(f"{method.name} has an argument {name}, which is a factor already; rename it.")
    parameters = tuple(Keyword.of(*each) for each in about["defaults"].items())
    return replace(method, summary=about["summary"], parameters=parameters)
