-- Saved plans are the user's data: nothing but their own Delete removes one.
CREATE TABLE plans (
    id TEXT PRIMARY KEY,     -- random, since a plan's link is its key
    name TEXT NOT NULL,
    saved REAL NOT NULL,     -- seconds since 1970
    answer TEXT NOT NULL,    -- the plan's first sentence, for the list of plans
    keywords TEXT NOT NULL,  -- the name on the first line, then materials and labels; lower case, no accents
    document TEXT NOT NULL   -- JSON, as engine/orders/document.py writes it
);
CREATE INDEX plans_by_time ON plans (saved);
