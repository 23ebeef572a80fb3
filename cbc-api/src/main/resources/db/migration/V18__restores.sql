-- While a row has not been released, no server leads. See Pause.java.
CREATE TABLE restores (
    backup_taken_at timestamptz NOT NULL,
    restored_at     timestamptz NOT NULL DEFAULT now(),
    released_at     timestamptz
);
