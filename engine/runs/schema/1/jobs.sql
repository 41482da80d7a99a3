-- Background jobs that have not ended. A row that is found at a start belongs to an interrupted job.
CREATE TABLE jobs (
    id      TEXT PRIMARY KEY,
    kind    TEXT NOT NULL,
    title   TEXT NOT NULL,
    created REAL NOT NULL,  -- seconds since 1970
    request BLOB NOT NULL   -- JSON, compressed with zlib
);
