"""A sentence as a value. Write it as a literal, which Babel finds with `-k say -k plural:1,2 -k term:1c,2`."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from .language import catalogue, count_text


@dataclass(frozen=True)
class Names:
    """Names that are shown as `a, b and c`, or as `a, b or c` where they are alternatives."""

    names: tuple["Text", ...]
    are_alternatives: bool = False

    def __str__(self) -> str:
        shown = [str(name) for name in self.names]
        if len(shown) <= 1:
            return "".join(shown)
        others, last = ", ".join(shown[:-1]), shown[-1]
        if self.are_alternatives:
            return str(say("{others} or {last}", others=others, last=last))
        return str(say("{others} and {last}", others=others, last=last))


@dataclass(frozen=True)
class Message:
    """An English sentence and its arguments. `str` shows it in the current language."""

    english: str
    arguments: tuple[tuple[str, "Argument"], ...] = ()  # in the order of their names
    english_plural: str = ""  # where there is one, the argument `count` chooses the form
    context: str = ""

    def __str__(self) -> str:
        shown = {name: count_text(value) if isinstance(value, int) else str(value) for name, value in self.arguments}
        return self._translation().format_map(shown)

    def _translation(self) -> str:
        count = dict(self.arguments).get("count")
        if self.english_plural and isinstance(count, int):
            return catalogue().ngettext(self.english, self.english_plural, count)
        if self.context:
            return catalogue().pgettext(self.context, self.english)
        return catalogue().gettext(self.english)


Text = str | Message  # a string is shown as it is: a user's own words, or what a release stored
Argument = Text | int | Names
Given = Argument | Sequence[Text]


def say(english: str, /, **arguments: Given) -> Message:
    """Return a sentence. An `int` is a count, shown as 1,200, so give a row's number as a string."""
    return Message(english, _frozen(arguments))


def plural(one: str, several: str, count: int, /, **arguments: Given) -> Message:
    """Return a sentence whose form depends on a count, which it may show as `{count}`."""
    return Message(one, _frozen({**arguments, "count": int(count)}), english_plural=several)


def term(context: str, english: str, /, **arguments: Given) -> Message:
    """Return words that have two meanings in English: `term("separator", "bar")` is not a bar of steel."""
    return Message(english, _frozen(arguments), context=context)


def either(names: Iterable[Text]) -> Names:
    """Return an argument that is shown as `a, b or c`. A plain list is shown as `a, b and c`."""
    return Names(tuple(names), are_alternatives=True)


def first_few(names: Sequence[Text], most: int, count: int = 0) -> list[Text]:
    """Return an argument that is shown as `a, b and 7 more`. Give the `count` where `names` are only the first."""
    more = max(count, len(names)) - min(most, len(names))
    return [*names[:most], plural("{count} more", "{count} more", more)] if more else list(names)


def paragraph(*sentences: Text | None) -> Message:
    """Return whole sentences one after another, without those that are None or empty."""
    first, *rest = filter(None, sentences)
    if not rest:
        return first if isinstance(first, Message) else say("{sentence}", sentence=first)
    return say("{sentence} {next}", sentence=first, next=paragraph(*rest))


def _frozen(arguments: Mapping[str, Given]) -> tuple[tuple[str, Argument], ...]:
    return tuple(
        (name, value if isinstance(value, str | int | Message | Names) else Names(tuple(value)))
        for name, value in sorted(arguments.items())
    )
