-- One row: the latest time that is known to have been reached. See TrustedTime.java.
CREATE TABLE trusted_time (
    at timestamptz
);
INSERT INTO trusted_time VALUES ((SELECT at FROM audit_log ORDER BY id DESC LIMIT 1));
