-- What stays of a removed warning, so that a retry cannot alert again; see WarningRemoval.java.
CREATE TABLE removed_keys (
    idempotency_key text NOT NULL,
    owner           text NOT NULL,
    warning_id      uuid NOT NULL,
    PRIMARY KEY (idempotency_key, owner)
);

-- What stays of a removed CAP series; see RemovedNames.java.
CREATE TABLE removed_cap_names (
    name             text PRIMARY KEY,
    sent_before      timestamptz NOT NULL,
    cancelled_sha256 text
);

-- Without these, the removal of each warning would read the three tables whole.
CREATE INDEX cap_messages_by_warning ON cap_messages (warning_id);
CREATE INDEX cap_placements_by_warning ON cap_placements (warning_id);
CREATE INDEX campaign_warnings_by_warning ON campaign_warnings (warning_id);
