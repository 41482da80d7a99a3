"""A proof's file: lines of one word and some whole numbers. Its form and shape are checked before any search."""

import re
from typing import BinaryIO, NamedTuple

FIRST_LINES = (b"binsight proof 1", b"binsight proof 2")
MOST_BYTES = 200_000_000
MOST_LINES = 3_000_000
MOST_DEPTH = 10_000  # of splits inside one another; the solver's trees are a few hundred deep

_NUMBERS = re.compile(rb"(?: -?[0-9]{1,30}+)*+")
_MANY = MOST_BYTES
_HEAD = {"measure": (4, 4), "limits": (2, 2), "stock": (3, 3), "item": (2, 2), "bin": (4, _MANY)}  # numbers in a line
_HEAD |= {"trim": (2, 4), "bar": (2, 2), "money": (2, 2)}  # like `measure`, these are no part of the argument
_SPLITS = {"pair": (3, 3), "buy": (2, 2), "tally": (2, _MANY), "part": (2, _MANY)}
_STEPS = {"force": (3, 3), "pool": (1, _MANY), "values": (0, _MANY), "cut": (2, _MANY), "weigh": (3, _MANY)}
_LEAVES = {"leaf": (1, _MANY), "alone": (2, _MANY), "spread": (0, 0)}
_RULES = {"amounts": (1, _MANY), "labels": (0, _MANY), "apart": (2, _MANY), "groups": (1, _MANY)}  # more of the head
_RULES |= {"ends": (4, 16)}

Head = dict[str, list[list[int]]]


class RefusedError(Exception):
    """The proof does not hold, for the reason in the message."""


class Line(NamedTuple):
    """One line of the file. Its numbers are read when they are needed."""

    number: int
    word: str
    text: bytes

    @property
    def numbers(self) -> list[int]:
        """The numbers after the word."""
        return [*map(int, self.text.split())]


class Proof(NamedTuple):
    """The instance and its packing, as the numbers of each word's lines; and the tree, depth first."""

    head: Head
    tree: list[Line]

    @property
    def has_rules(self) -> bool:
        """Whether it states any rule other than a machine's limits."""
        return any(self.head[word] for word in _RULES)


def require(condition: object, reason: str) -> None:
    """Refuse the proof unless the condition holds."""
    if not condition:
        raise RefusedError(reason)


def read_proof(file: BinaryIO) -> Proof:
    """Read a proof whose every line is well formed, and whose every split has both children."""
    first_line = file.readline(100).rstrip()
    require(first_line in FIRST_LINES, "it is not a Binsight proof of a version that this one reads")
    content = file.read(MOST_BYTES + 1)
    require(len(content) <= MOST_BYTES, f"it has more than {MOST_BYTES:,} bytes")
    require(content.count(b"\n") <= MOST_LINES, f"it has more than {MOST_LINES:,} lines")
    require(content[-10:].rstrip().endswith(b"\nend"), "it is cut short: its last line is not `end`")
    proof, open_nodes = Proof({word: [] for word in _HEAD | _RULES}, []), 1
    forms = _HEAD | _SPLITS | _STEPS | _LEAVES | ({} if first_line == FIRST_LINES[0] else _RULES)
    for number, text in enumerate(content.rstrip().split(b"\n")[:-1], 2):
        word, space, numbers = text.removesuffix(b"\r").partition(b" ")
        line = Line(number, word.decode("latin-1"), space + numbers)
        if line.word == "#" and not proof.tree:
            continue
        least, most = forms.get(line.word, (1, 0))
        require(least <= line.text.count(b" ") <= most and _NUMBERS.fullmatch(line.text), f"line {number} is damaged")
        require(open_nodes and not (line.word in proof.head and proof.tree), f"line {number} is out of place")
        if line.word in proof.head:
            proof.head[line.word].append(line.numbers)
        else:
            proof.tree.append(line)
        open_nodes += (line.word in _SPLITS) - (line.word in _LEAVES)
        require(open_nodes <= MOST_DEPTH, f"at line {number} its tree is more than {MOST_DEPTH:,} deep")
    require(not open_nodes, "its tree lacks a branch")
    return proof
