"""Python uses the system's SQLite, which may be as old as 3.31. The one that runs the tests accepts far more."""

import ast
import re
from pathlib import Path

import pytest

ENGINE = Path(__file__).parents[2] / "engine"
ADDED_LATER = {
    "an upsert with no conflict target (3.35)": r"ON CONFLICT\s+DO UPDATE",
    "RETURNING, DROP COLUMN or MATERIALIZED (3.35)": r"\b(RETURNING|DROP COLUMN|MATERIALIZED)\b",
    "UPDATE FROM (3.33)": r"\bUPDATE \w+ SET\b[^();]*\bFROM\b",
    "the name sqlite_schema (3.33)": r"\bsqlite_schema\b",
    "a STRICT table (3.37)": r"(\)|ROWID,)\s*STRICT\b",
    "an arrow into JSON (3.38)": r"->>?\s*'",
    "a RIGHT or FULL JOIN, or IS DISTINCT FROM (3.39)": r"\b((RIGHT|FULL)( OUTER)? JOIN|IS( NOT)? DISTINCT FROM)\b",
    "a function of 3.32 or later": r"\b(iif|unixepoch|concat|concat_ws|string_agg|octet_length|ceil|floor|pow)\(",
}


def statements():
    for script in ENGINE.rglob("*.sql"):
        yield script.name, re.sub(r"--.*", "", script.read_text(encoding="utf-8"))
    for module in ENGINE.rglob("*.py"):
        source = module.read_text(encoding="utf-8")
        for node in ast.walk(ast.parse(source)) if ".execute" in source else ():
            if isinstance(node, ast.Constant) and isinstance(node.value, str):
                yield module.name, node.value


def too_new(sql):
    return [what for what, pattern in ADDED_LATER.items() if re.search(pattern, sql)]


def test_no_statement_needs_a_later_sqlite():
    assert [(file, what) for file, sql in statements() for what in too_new(sql)] == []


@pytest.mark.parametrize("sql", [") ON CONFLICT DO UPDATE SET ", "DELETE FROM cuts RETURNING bar"])
def test_such_a_statement_is_noticed(sql):
    assert too_new(sql)
