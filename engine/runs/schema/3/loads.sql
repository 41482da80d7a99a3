-- A stock's own name, such as a truck's, and its limits on further measures: JSON pairs of a name and an exact number.
ALTER TABLE holdings ADD COLUMN stock_name TEXT NOT NULL DEFAULT '';
ALTER TABLE holdings ADD COLUMN limits TEXT NOT NULL DEFAULT '[]';

-- The rules with which a list with these columns was last planned. They are only ever offered.
CREATE TABLE last_rules (
    columns TEXT PRIMARY KEY,  -- their names, as JSON
    rules TEXT NOT NULL,  -- JSON, as engine/shop/last_rules.py writes it
    used REAL NOT NULL
);
