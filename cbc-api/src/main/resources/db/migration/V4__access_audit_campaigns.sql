ALTER TABLE api_keys
    ADD limits     text NOT NULL DEFAULT '{"wholeNetwork":true}', -- JSON, see Limits.java
    ADD created_by text,
    ADD expires_at timestamptz,
    ADD revoked_at timestamptz;

ALTER TABLE warnings
    ADD owner              text NOT NULL DEFAULT 'admin',
    ADD message_identifier integer NOT NULL DEFAULT 0, -- of its first message, for metrics
    ADD last_version       integer NOT NULL DEFAULT 0, -- the highest that was ever proposed
    ADD held               boolean NOT NULL DEFAULT false, -- no version has been approved, so it has no messages
    ADD approval_state     text,
    ADD approval           text, -- JSON, see Approval.java
    DROP CONSTRAINT warnings_idempotency_key_key,
    ADD UNIQUE (idempotency_key, owner);
UPDATE warnings SET last_version = version, message_identifier = coalesce(
    (SELECT message_identifier FROM broadcasts WHERE warning_id = warnings.id AND role = 'CURRENT' ORDER BY position LIMIT 1), 0);
CREATE INDEX warnings_to_approve ON warnings (position) WHERE approval_state = 'PENDING';

ALTER TABLE warning_versions ADD author text NOT NULL DEFAULT 'admin';

-- Set when its sender had limits, so that it has no say over the messages of others.
ALTER TABLE cap_messages ADD limited_sender text;

CREATE TABLE campaigns (
    id          uuid PRIMARY KEY,
    position    bigint GENERATED ALWAYS AS IDENTITY UNIQUE,
    name        text NOT NULL,
    sha256      text NOT NULL,
    document    text NOT NULL, -- JSON
    owner       text NOT NULL,
    submitter   text NOT NULL, -- JSON, see Caller.java
    created_at  timestamptz NOT NULL,
    cancelled_at timestamptz,
    unapproved  boolean NOT NULL,
    approved_by text,
    approved_meaning text, -- a hash of its identifiers and areas at that time
    cron        text,
    time_zone   text,
    next_run_at timestamptz,
    last_run_at timestamptz,
    last_run    text, -- what came of it
    runs        integer NOT NULL,
    UNIQUE (name, sha256, owner)
);
CREATE INDEX campaigns_to_run ON campaigns (next_run_at) WHERE next_run_at IS NOT NULL;

CREATE TABLE campaign_warnings (
    campaign_id uuid NOT NULL REFERENCES campaigns,
    run         integer NOT NULL,
    position    integer NOT NULL,
    warning_id  uuid NOT NULL REFERENCES warnings,
    PRIMARY KEY (campaign_id, run, position)
);

-- An entry is committed here with the change that it tells of, and chained into audit_log a moment later. So no
-- warning ever waits for the chain's lock.
CREATE TABLE audit_inbox (
    id              bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    at              timestamptz NOT NULL,
    actor           text NOT NULL,
    action          text NOT NULL,
    subject         text NOT NULL,
    detail          text NOT NULL, -- JSON
    document_sha256 text NOT NULL,
    document        bytea
);

CREATE TABLE audit_log (
    id              bigint PRIMARY KEY,
    at              timestamptz NOT NULL,
    actor           text NOT NULL,
    action          text NOT NULL,
    subject         text NOT NULL,
    detail          text NOT NULL,
    document_sha256 text NOT NULL,
    document        bytea,
    previous        text NOT NULL,
    hash            text NOT NULL
);
CREATE INDEX audit_by_subject ON audit_log (subject, id);
CREATE INDEX audit_by_time ON audit_log USING brin (at);

-- The end of the chain, kept apart so that entries taken off the end leave a gap.
CREATE TABLE audit_head (
    id   bigint PRIMARY KEY,
    hash text NOT NULL
);
INSERT INTO audit_head VALUES (0, '');

CREATE FUNCTION audit_is_append_only() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF TG_OP = 'DELETE' AND current_setting('cbc.retention', true) = 'on' THEN
        RETURN NULL;
    END IF;
    RAISE EXCEPTION 'the audit log is append-only';
END $$;
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON audit_log
    FOR EACH STATEMENT EXECUTE FUNCTION audit_is_append_only();
