-- Scheme and value are in upper case. A geocode is the union of its rows.
CREATE TABLE geocodes (
    scheme   text NOT NULL,
    value    text NOT NULL,
    geometry text, -- GeoJSON
    targets  bigint[] NOT NULL -- see Keys.java
);
CREATE INDEX geocodes_by_code ON geocodes (scheme, value);

-- Every CAP message that has been acted on, as it came.
CREATE TABLE cap_messages (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    sender      text NOT NULL,
    identifier  text NOT NULL,
    type        text NOT NULL,
    sent        timestamptz NOT NULL,
    received_at timestamptz NOT NULL,
    warning_id  uuid REFERENCES warnings,
    document    bytea NOT NULL
);
CREATE INDEX cap_messages_by_name ON cap_messages (sender, identifier);
CREATE INDEX cap_messages_by_warning ON cap_messages (warning_id);

-- Every name that such a message had or referred to, whether or not the message of that name ever came.
CREATE TABLE cap_names (
    sender     text NOT NULL,
    identifier text NOT NULL,
    warning_id uuid REFERENCES warnings,
    ended_by   timestamptz, -- the time sent of the message that ended it
    PRIMARY KEY (sender, identifier)
);
