-- These are tables and not columns, since a new column would break the prepared SELECT * of a server of the earlier
-- release that runs on the same database.

-- The limits of the key that made a version, if it had any.
CREATE TABLE author_limits (
    warning_id uuid NOT NULL REFERENCES warnings,
    version    integer NOT NULL,
    limits     text NOT NULL, -- JSON, see Limits.java
    PRIMARY KEY (warning_id, version)
);

-- What the JSON of an approval cannot hold; see ApprovalRepository.java.
CREATE TABLE approval_details (
    warning_id      uuid NOT NULL REFERENCES warnings,
    version         integer NOT NULL,
    warning_type    integer,
    cancelled_parts bytea NOT NULL, -- see StoredForm.java
    PRIMARY KEY (warning_id, version)
);
