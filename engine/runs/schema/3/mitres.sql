-- What planners have said of mitres: the convention of a header's angles, and the depth and turns of a material that
-- the rack does not hold.
CREATE TABLE mitre_answers (
    subject TEXT PRIMARY KEY,  -- JSON: ["header", ...] or ["material", key]
    answer TEXT NOT NULL,  -- JSON, as engine/shop/mitre_answers.py writes it
    given REAL NOT NULL
);
