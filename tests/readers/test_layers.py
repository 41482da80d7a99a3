import ast
from pathlib import Path

import pytest

READERS = Path(__file__).parents[2] / "engine" / "readers"
LOWEST = ("files", "values", "benchmark", "benchmark_rows", "items")


def imported_by(path):
    """The parts of `engine.readers` that a module imports."""
    package = ["engine", "readers", *path.relative_to(READERS).parts[:-1]]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            module = package[: len(package) - node.level + 1] + (node.module.split(".") if node.module else [])
            names = ([*module, alias.name] for alias in node.names)
            yield from (name[2] for name in names if name[:2] == ["engine", "readers"])


@pytest.mark.parametrize("layer", LOWEST[:-1])
def test_files_and_values_know_nothing_of_lists_or_stock(layer):
    paths = [*READERS.glob(f"{layer}/*.py"), *READERS.glob(f"{layer}.py")]
    imported = {part for path in paths for part in imported_by(path)}
    assert imported and imported <= set(LOWEST)


@pytest.mark.parametrize(
    ("package", "other"), [("regions", "meanings"), ("meanings", "regions"), ("tables", "meanings")]
)
def test_finding_tables_and_giving_meanings_know_nothing_of_each_other(package, other):
    for path in READERS.glob(f"lists/{package}/*.py"):
        imports = [node for node in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(node, ast.ImportFrom)]
        assert not [node.module for node in imports if other in (node.module or "").split(".")], path
