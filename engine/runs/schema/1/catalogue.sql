-- Benchmark sets that the user has downloaded, uploaded or named on the command line.
CREATE TABLE IF NOT EXISTS benchmark_sets (
    name TEXT PRIMARY KEY,
    source TEXT NOT NULL,      -- downloaded, uploaded or command line
    size INTEGER NOT NULL,     -- how many instances
    digest TEXT NOT NULL,      -- of the document
    -- JSON: [{"name": "t60_00", "unit": "1/10", "capacity": 1000, "sizes": [495, ...], "counts": [1, ...]}, ...]
    document TEXT NOT NULL
);
