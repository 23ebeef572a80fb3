-- Scheme and value are in upper case. A geocode is the union of its rows.
CREATE TABLE geocodes (
    scheme   text NOT NULL,
    value    text NOT NULL,
    geometry text, -- GeoJSON
    targets  bigint[] NOT NULL -- see Keys.java
);
CREATE INDEX geocodes_by_code ON geocodes (scheme, value);

-- Every CAP message that has been acted on or that links others, as it came.
CREATE TABLE cap_messages (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    series      uuid NOT NULL, -- the same for all that are joined by their names
    names       text[] NOT NULL, -- "sender,identifier": its own, then those that it refers to
    type        text NOT NULL,
    sent        timestamptz NOT NULL,
    drill       boolean NOT NULL,
    role        text NOT NULL, -- see Series.java
    warning_id  uuid REFERENCES warnings,
    received_at timestamptz NOT NULL,
    sha256      text NOT NULL,
    document    bytea NOT NULL
);
CREATE INDEX cap_messages_by_name ON cap_messages USING gin (names);
CREATE INDEX cap_messages_by_series ON cap_messages (series);
