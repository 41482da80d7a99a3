-- Designed experiments. They are the user's data, not cache: nothing evicts them.
CREATE TABLE IF NOT EXISTS experiments (
    id TEXT PRIMARY KEY,
    question TEXT NOT NULL,  -- the same for one design on the same sets under any solver version
    created REAL NOT NULL,
    document TEXT NOT NULL   -- JSON: the design, a summary of the sets, the solver version
);

-- A copy of the instances and their references, so that an experiment outlives its sets.
CREATE TABLE IF NOT EXISTS experiment_sets (
    experiment TEXT PRIMARY KEY REFERENCES experiments (id) ON DELETE CASCADE,
    settled INTEGER NOT NULL,  -- 1 once the references are final, which is before the first run
    document TEXT NOT NULL
);

CREATE TABLE IF NOT EXISTS experiment_runs (
    experiment TEXT NOT NULL REFERENCES experiments (id) ON DELETE CASCADE,
    number INTEGER NOT NULL,
    gap INTEGER NOT NULL,
    optima INTEGER NOT NULL,
    seconds REAL NOT NULL,
    cut_short INTEGER NOT NULL,
    PRIMARY KEY (experiment, number)
) WITHOUT ROWID;

-- The best setting run again beside the default. A shipped experiment has one too, and no row above.
CREATE TABLE IF NOT EXISTS experiment_confirmations (
    experiment TEXT NOT NULL,
    response TEXT NOT NULL,
    document TEXT NOT NULL,
    PRIMARY KEY (experiment, response)
);
