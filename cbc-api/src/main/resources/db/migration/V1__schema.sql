CREATE TABLE api_keys (
    name       text PRIMARY KEY,
    role       text NOT NULL,
    sha256     text NOT NULL UNIQUE,
    created_at timestamptz NOT NULL
);

CREATE TABLE peers (
    name     text PRIMARY KEY,
    settings text NOT NULL -- JSON, as PUT /peers/{name} takes it
);

CREATE TABLE cells (
    key             bigint PRIMARY KEY, -- see Keys.java
    area_key        bigint,
    pool            text,
    lat             double precision,
    lon             double precision,
    range_meters    double precision,
    azimuth         double precision,
    beamwidth       double precision,
    coverage        text, -- WKT
    emergency_areas integer[],
    name            text
);

CREATE TABLE warnings (
    id                   uuid PRIMARY KEY,
    position             bigint GENERATED ALWAYS AS IDENTITY UNIQUE,
    version              integer NOT NULL,
    created_at           timestamptz NOT NULL,
    repetition_seconds   integer NOT NULL,
    number_of_broadcasts integer NOT NULL,
    asked_starts_at      timestamptz,
    expires_at           timestamptz,
    starts_at            timestamptz NOT NULL,
    count_ends_at        timestamptz,
    cancelled_at         timestamptz,
    notices              text[] NOT NULL,
    trigger_seconds      integer,
    next_trigger_at      timestamptz,
    idempotency_key      text UNIQUE,
    request_sha256       text NOT NULL
);
CREATE INDEX warnings_to_trigger ON warnings (next_trigger_at) WHERE next_trigger_at IS NOT NULL;

CREATE TABLE warning_versions (
    warning_id uuid NOT NULL REFERENCES warnings,
    version    integer NOT NULL,
    change     text NOT NULL,
    created_at timestamptz NOT NULL,
    request    text NOT NULL, -- JSON
    messages   text NOT NULL, -- JSON, as the API showed them then
    PRIMARY KEY (warning_id, version)
);

-- One MI and SN and where it should be on air; or, with no warning, a Stop-All.
CREATE TABLE broadcasts (
    id                 uuid PRIMARY KEY,
    warning_id         uuid REFERENCES warnings,
    position           integer NOT NULL,
    message_id         text NOT NULL,
    role               text NOT NULL,
    language           text,
    text               text,
    revision           integer NOT NULL,
    message_identifier integer NOT NULL,
    serial_number      integer NOT NULL,
    data_coding_scheme integer,
    cb_data            bytea,
    coordinates        bytea,
    issued_at          timestamptz NOT NULL,
    starts_at          timestamptz NOT NULL,
    repetition_seconds integer NOT NULL,
    ends_at            timestamptz,
    timing             integer NOT NULL,
    extent             bytea NOT NULL, -- see StoredForm.java
    catchment          bytea NOT NULL, -- likewise
    released_at        timestamptz -- since when no cell can carry it
);
CREATE INDEX broadcasts_of_warning ON broadcasts (warning_id, message_id, position);
CREATE INDEX broadcasts_serials ON broadcasts (message_identifier, released_at);
CREATE INDEX broadcasts_live ON broadcasts (issued_at) WHERE released_at IS NULL;

CREATE TABLE deliveries (
    broadcast_id uuid PRIMARY KEY REFERENCES broadcasts,
    status       bytea NOT NULL -- see StoredForm.java
);

CREATE TABLE events (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    created_at timestamptz NOT NULL,
    type       text NOT NULL,
    data       text NOT NULL -- JSON
);
