"""The latest orders in hand of all visitors, in memory and on disk, for their addresses to lead back to."""

import json
from collections import OrderedDict
from threading import Lock

import streamlit as st

from engine.readers.lists.draft import Draft
from engine.runs.unsaved import UnsavedFiles
from engine.shop.drafts import draft_source

from ...services import store
from .document import hand_document, read_hand_document
from .in_hand import InHand

_MOST_VALUES = 2000  # of all visitors; most are one keystroke apart, and share their lists
_MOST_BYTES = 16 * 2**20  # of their lists as files; a list that has been read takes many times that
_BYTES_A_ROW = 40  # of a list that came from no file
_ALWAYS_KEPT = 8  # values, however long their lists are


class Remembered:
    """The latest orders in hand, under names that cannot be guessed."""

    def __init__(self, files: UnsavedFiles) -> None:
        self._files = files
        self._values: OrderedDict[str, InHand] = OrderedDict()
        self._lock = Lock()

    def get(self, name: str) -> InHand | None:
        """Return a value, unless it has been forgotten."""
        if hand := self._values.get(name):
            return hand
        try:
            hand = read_hand_document(json.loads(self._file(name)), self._file)
        except (ValueError, TypeError, LookupError):  # it is gone, or a power cut has damaged it
            return None
        self._hold(name, hand)
        return hand

    def keep(self, name: str, hand: InHand) -> None:
        """Remember a value."""
        self._hold(name, hand)
        for draft in _drafts(hand):
            if not self._files.renew(draft.token):
                self._files.put(draft.token, draft_source(draft))
        self._files.put(name, json.dumps(hand_document(hand)).encode())

    def _file(self, name: str) -> bytes:
        if (data := self._files.get(name)) is None:
            raise LookupError(name)
        return data

    def _hold(self, name: str, hand: InHand) -> None:
        """Keep a value in memory, and drop the oldest there if they are too many."""
        with self._lock:
            self._values[name] = hand
            self._values.move_to_end(name, last=False)
            size, seen = 0, set[Draft]()
            for position, (other, value) in enumerate(list(self._values.items())):
                drafts = _drafts(value) - seen
                size += sum(map(_size, drafts))
                seen |= drafts
                if position >= _MOST_VALUES or (size > _MOST_BYTES and position >= _ALWAYS_KEPT):
                    del self._values[other]


@st.cache_resource(show_spinner=False)
def remembered() -> Remembered:
    """Return the server's one memory of them."""
    return Remembered(UnsavedFiles(store().folder / "unsaved"))


def _drafts(hand: InHand) -> set[Draft]:
    return {*hand.drafts, *(hand.earlier.drafts if hand.earlier else ())}


def _size(draft: Draft) -> int:
    return len(draft.source) if isinstance(draft.source, bytes) else _BYTES_A_ROW * len(draft.source.rows)
