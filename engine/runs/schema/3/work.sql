-- The runs of bars that a revision took over from the one before it. A number in here means the same bar in both.
-- Revisions of version 2 have none: each of them numbered its bars from 1.
CREATE TABLE kept_bars (
    plan TEXT NOT NULL REFERENCES plans ON DELETE CASCADE,
    first INTEGER NOT NULL,
    bars INTEGER NOT NULL,
    PRIMARY KEY (plan, first)
) WITHOUT ROWID;

-- Ticks that came after a revision had taken their bar out. They wait for a planner to book or dismiss them.
CREATE TABLE late_ticks (
    plan TEXT NOT NULL REFERENCES plans ON DELETE CASCADE,  -- the last revision that had the bar
    bar INTEGER NOT NULL,
    time REAL NOT NULL,
    family TEXT NOT NULL,
    PRIMARY KEY (plan, bar)
) WITHOUT ROWID;
CREATE INDEX late_ticks_by_family ON late_ticks (family);

-- The taps that have been applied. A tablet sends each until it hears so, which may be days later.
CREATE TABLE taps (
    plan TEXT NOT NULL REFERENCES plans ON DELETE CASCADE,
    tap TEXT NOT NULL,
    PRIMARY KEY (plan, tap)
) WITHOUT ROWID;
