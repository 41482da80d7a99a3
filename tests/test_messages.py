import ast
import gettext
import json
import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from string import Formatter

import pytest

from engine.errors import InputError
from engine.messages import either, language, plural, say, speaking, term, text_from_json, text_to_json

ROOT = Path(__file__).parents[1]
NESTED = plural(
    "{count} row of {sheets} has no {what}.",
    "{count} rows of {sheets} have no {what}.",
    1200,
    sheets=["A", "B", say("the last sheet")],
    what=either([term("of a piece", "size"), "count"]),
)


class German(gettext.NullTranslations):
    def gettext(self, message):
        return {"{others} and {last}": "{others} und {last}", "Cut {names}.": "{names} sägen."}.get(message, message)

    def ngettext(self, one, several, count):
        return "{count} Stange" if count == 1 else "{count} Stangen"

    def pgettext(self, context, message):
        return {"separator": "Strich", "stock": "Stange"}[context]


@pytest.fixture
def german(monkeypatch):
    english = gettext.NullTranslations()
    monkeypatch.setattr(language, "_load", lambda _, name: German() if name == "de" else english)


def test_arguments_may_be_counts_lists_and_messages():
    assert str(NESTED) == "1,200 rows of A, B and the last sheet have no size or count."


@pytest.mark.parametrize(("count", "shown"), [(0, "0 bars"), (1, "1 bar"), (2, "2 bars")])
def test_the_count_chooses_the_form(count, shown):
    assert str(plural("{count} bar", "{count} bars", count)) == shown


@pytest.mark.parametrize(("names", "shown"), [([], ""), (["a"], "a"), (("a", "b"), "a and b")])
def test_short_lists(names, shown):
    assert str(say("{names}", names=names)) == shown


def test_a_users_braces_stay_text():
    assert str(say("No sheet {name}.", name="{count} {0!r}")) == "No sheet {count} {0!r}."


def test_messages_compare_and_hash_by_value():
    assert len({say("{a} {b}", a=1, b=["x"]), say("{a} {b}", b=("x",), a=1)}) == 1
    assert say("{a}", a=1) != say("{a}", a=2)
    assert term("stock", "bar") != term("separator", "bar")


def test_a_message_survives_pickle_and_json():
    assert pickle.loads(pickle.dumps(NESTED)) == NESTED
    assert text_from_json(json.loads(json.dumps(text_to_json(NESTED)))) == NESTED


def test_a_sentence_that_a_release_stored_is_taken_as_it_is():
    assert text_from_json("Row 3 says {x}.") == text_to_json("Row 3 says {x}.") == "Row 3 says {x}."


def test_a_language_with_no_catalogue_shows_english():
    with speaking("xx"):
        assert str(say("Cut {names}.", names=["a", "b"])) == "Cut a and b."


def test_a_message_is_translated_when_it_is_shown_and_only_in_that_thread(german):
    message = say("Cut {names}.", names=[plural("{count} bar", "{count} bars", 2), term("separator", "bar")])
    with speaking("de"), ThreadPoolExecutor(1) as other:
        assert str(message) == "2 Stangen und Strich sägen."
        assert other.submit(str, message).result() == "Cut 2 bars and bar."
    assert str(message) == "Cut 2 bars and bar."


def test_an_error_carries_its_message(german):
    message = say("Cut {names}.", names=["a"])
    error = pickle.loads(pickle.dumps(InputError(message)))
    assert (error.message, str(error)) == (message, "Cut a.")
    with speaking("de"):
        assert str(error) == "a sägen."
    assert InputError("Plain.").message == "Plain."


def _calls():
    for path in [*ROOT.glob("engine/**/*.py"), *ROOT.glob("pages/**/*.py")]:
        source = path.read_text(encoding="utf-8")
        if "messages import" in source:
            for node in ast.walk(ast.parse(source)):
                if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("say", "plural", "term"):
                    yield f"{path.relative_to(ROOT)}:{node.lineno}", node


def test_every_sentence_is_a_literal_that_is_given_its_arguments():
    for place, call in _calls():
        texts = call.args[: 1 if call.func.id == "say" else 2]
        assert all(isinstance(text, ast.Constant) for text in texts), place
        wanted = {name for text in texts for _, name, _, _ in Formatter().parse(text.value) if name is not None}
        given = {keyword.arg for keyword in call.keywords}
        if call.func.id == "plural":
            given.add("count")
        assert None in given or wanted <= given, place
