"""Every experiment that the dashboard shows: the store's, and the paper's design, which ships with Binsight."""

from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from ..benchmarks.catalogue import Catalogue
from ..benchmarks.falkenauer import falkenauer_sets
from ..errors import StoreError
from ..runs.store import Store
from .cases import Sets, summarise
from .confirmation import Confirmation
from .experiment import Experiment
from .files import read_folder
from .records import Entry, Records
from .references import as_cases
from .trial import Outcome, Outcomes

PAPER = "paper"  # the shipped experiment's key; any other's is its id
PAPER_FOLDER = Path(__file__).resolve().parents[2] / "data" / "paper" / "design"


class Library:
    """Finds experiments by key. What the store cannot take is held until the server stops, and `fault` says why."""

    def __init__(self, store: Store) -> None:
        self.fault = ""
        self._store = store
        self._kept, self._spare = Records(store), _spare_records()[0]

    def entries(self) -> dict[str, Entry]:
        """Return the experiments by key: newest first, then the paper's."""
        entries = self._spare.entries()
        try:
            entries += [entry for entry in self._kept.entries() if not self._spare.find(entry.experiment.id)]
        except StoreError as error:
            self.fault = str(error)
        by_key = {entry.experiment.id: entry for entry in sorted(entries, key=lambda entry: -entry.created)}
        if shipped := _shipped(PAPER_FOLDER):
            by_key[PAPER] = Entry(shipped[0], 0.0, len(shipped[1]))
        return by_key

    def add(self, experiment: Experiment, sets: Sets) -> None:
        """Keep a new experiment, under its id."""
        try:
            self.records(experiment.id).add(experiment, sets)
        except StoreError as error:
            self.fault = str(error)
            self._spare.add(experiment, sets)

    def records(self, key: str) -> Records:
        """Return the records that hold an experiment."""
        return self._spare if self._spare.find(key) else self._kept

    def is_kept(self, key: str) -> bool:
        """Whether an experiment will outlive the server."""
        return self.records(key) is self._kept

    def outcomes(self, key: str) -> Outcomes:
        """Return an experiment's finished runs."""
        if key == PAPER and (shipped := _shipped(PAPER_FOLDER)):
            return shipped[1]
        return self.records(key).outcomes(key)

    def sets(self, key: str) -> Sets:
        """Return an experiment's instances. The paper's are not shipped: they are there if the catalogue has them."""
        if key != PAPER or not (shipped := _shipped(PAPER_FOLDER)):
            return self.records(key).sets(key)
        wanted = {summary.digest: summary for summary in shipped[0].sets}
        sizes = {summary.size for summary in wanted.values()}
        stored, found = Catalogue(self._store).stored_sets(), {}
        for each in (*stored, *falkenauer_sets(stored)):
            if len(each.instances) in sizes:
                (cases,) = as_cases([each]).values()
                if summary := wanted.get(summarise(each.name, cases).digest):
                    found[summary.name] = cases
        return shipped[0].select(found) if len(found) == len(wanted) else {}

    def confirmation(self, key: str, response: str) -> Confirmation | None:
        """Return the confirmation of the setting that was best for `response`, if it has been run."""
        try:
            stored = self._spare.confirmation(key, response) or self._kept.confirmation(key, response)
        except StoreError:
            return None
        return Confirmation.from_json(stored) if stored else None

    def add_confirmation(self, key: str, response: str, confirmation: Confirmation) -> None:
        """Keep a confirmation."""
        try:
            self.records(key).add_confirmation(key, response, confirmation.to_json())
        except StoreError:
            self._spare.add_confirmation(key, response, confirmation.to_json())


@cache
def _shipped(folder: Path) -> tuple[Experiment, dict[int, Outcome]] | None:
    return read_folder(folder) if (folder / "experiment.json").exists() else None


@cache
def _spare_records() -> tuple[Records, TemporaryDirectory[str]]:
    folder = TemporaryDirectory(prefix="binsight-")  # removed when the process ends
    return Records(Store(Path(folder.name))), folder
