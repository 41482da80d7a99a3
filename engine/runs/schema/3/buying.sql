-- A count may be what is on hand and no ceiling. A price may be by length or by weight, such as '6/5 kg'.
ALTER TABLE holdings ADD COLUMN buy_more INTEGER NOT NULL DEFAULT 0;
ALTER TABLE holdings ADD COLUMN rate TEXT;  -- in place of `price`
ALTER TABLE materials ADD COLUMN mass TEXT;  -- kg a metre

-- A plan that leaves pieces out is not finished when its bars are cut.
ALTER TABLE progress ADD COLUMN left_out INTEGER NOT NULL DEFAULT 0;
UPDATE progress SET left_out = (
    SELECT CASE WHEN json_valid(document) THEN (
        SELECT CAST(total(json_extract(pieces.value, '$[1]')) AS INTEGER)
        FROM json_each(document, '$.materials') AS material, json_each(material.value, '$.unplaced') AS pieces
    ) ELSE 0 END
    FROM plans WHERE id = plan
);
UPDATE progress SET state = 'released' WHERE state = 'finished' AND left_out;

ALTER TABLE progress ADD COLUMN due TEXT;  -- as 2026-12-21
ALTER TABLE progress ADD COLUMN is_sample INTEGER NOT NULL DEFAULT 0;

-- How the shop's lists write a date such as 03/04/2027, once a planner has said it.
CREATE TABLE date_order (
    id INTEGER PRIMARY KEY CHECK (id = 1),
    day_first INTEGER NOT NULL
);

-- Of one bar, in money. All three are NULL where the plan had no prices, and in plans of version 2.
ALTER TABLE released_patterns ADD COLUMN price TEXT;
ALTER TABLE released_patterns ADD COLUMN saved_money REAL;  -- its share of the saving against the rule of thumb
ALTER TABLE released_patterns ADD COLUMN reused_money REAL;  -- of an offcut: what its pieces would cost as new stock

ALTER TABLE weeks ADD COLUMN priced_bars INTEGER NOT NULL DEFAULT 0;  -- those that the next two sums cover
ALTER TABLE weeks ADD COLUMN saved_money REAL NOT NULL DEFAULT 0;
ALTER TABLE weeks ADD COLUMN reused_money REAL NOT NULL DEFAULT 0;
