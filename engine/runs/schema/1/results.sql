-- The cache of results. Any row may be dropped at any time, so nothing else refers to this table.
CREATE TABLE IF NOT EXISTS results (
    key TEXT PRIMARY KEY,      -- a digest of content, unit, method, parameters, seed, limit and solver version
    fingerprint TEXT NOT NULL,
    solver TEXT NOT NULL,
    cost INTEGER NOT NULL,
    lower_bound INTEGER NOT NULL,
    used REAL NOT NULL,        -- seconds since 1970
    bytes INTEGER NOT NULL,
    document BLOB NOT NULL     -- JSON, compressed with zlib
);
CREATE INDEX IF NOT EXISTS results_by_use ON results (used, bytes);
CREATE INDEX IF NOT EXISTS results_by_instance ON results (fingerprint, solver, cost, lower_bound);
