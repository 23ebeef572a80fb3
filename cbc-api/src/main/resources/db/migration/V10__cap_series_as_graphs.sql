-- The earlier release leaves these empty. It knows only three values of role, so the finer kind stands beside that.
ALTER TABLE cap_messages
    ADD kind text, -- see Entry.java
    ADD reference_times text[], -- for each of the names, the sent time that the reference gives
    ADD profile text,
    ADD caller text,
    ADD charset text; -- that of the request, which counts for a document that declares none

-- Which warning carries which text of a message; see Placement.java.
CREATE TABLE cap_placements (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    message_id bigint NOT NULL REFERENCES cap_messages,
    digest     text NOT NULL,
    warning_id uuid NOT NULL REFERENCES warnings,
    ends_at    timestamptz,
    state      text NOT NULL,
    watched    boolean NOT NULL -- until its end has been acted on
);
CREATE INDEX cap_placements_by_message ON cap_placements (message_id);
CREATE INDEX cap_placements_by_digest ON cap_placements (digest) WHERE watched;
CREATE INDEX cap_placements_by_end ON cap_placements (ends_at) WHERE watched;
