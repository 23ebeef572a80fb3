-- See Lease.java.
CREATE TABLE servers (
    name      text PRIMARY KEY, -- also the application_name of its sessions
    joined_at timestamptz NOT NULL,
    seen_at   timestamptz NOT NULL
);

CREATE TABLE leader (
    term   bigint NOT NULL,
    holder text NOT NULL,
    until  timestamptz NOT NULL,
    shared boolean NOT NULL -- whether two servers have ever run at once
);
INSERT INTO leader VALUES (0, '', '-infinity', false);

-- See Questions.java.
CREATE UNLOGGED TABLE questions (
    id       uuid PRIMARY KEY,
    asked_at timestamptz NOT NULL DEFAULT now(),
    subject  text NOT NULL,
    body     text NOT NULL, -- JSON
    status   integer,
    answer   text -- JSON
);

-- Messages for which a former leader may have sent something after its term.
CREATE TABLE doubts (
    broadcast_id uuid PRIMARY KEY REFERENCES broadcasts
);

ALTER TABLE installation ADD inventory_version bigint NOT NULL DEFAULT 0;

-- The low eight bits of the message code, which ETWS has too. See SerialRegister.java.
CREATE INDEX broadcasts_codes ON broadcasts (message_identifier, (serial_number >> 4 & 255), coalesce(released_at, 'infinity'));
DROP INDEX broadcasts_serials;
