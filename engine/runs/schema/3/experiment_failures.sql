-- The runs of an experiment in which the method gave no packing for some instances, and the first reason.
CREATE TABLE experiment_failures (
    experiment TEXT NOT NULL REFERENCES experiments (id) ON DELETE CASCADE,
    number INTEGER NOT NULL,
    failed INTEGER NOT NULL,
    failure TEXT NOT NULL,
    PRIMARY KEY (experiment, number)
);
