-- When a message that is not for broadcast expires, and whether that has yet to be acted on; see Entry.java.
ALTER TABLE cap_messages ADD lapses_at timestamptz, ADD lapse_watched boolean;
CREATE INDEX cap_messages_by_lapse ON cap_messages (lapses_at) WHERE lapse_watched;

-- Whether and from when the text is or was on air; see Placement.java.
ALTER TABLE cap_placements ADD aired boolean NOT NULL DEFAULT true, ADD starts_at timestamptz NOT NULL DEFAULT 'epoch';
CREATE INDEX cap_placements_by_any_digest ON cap_placements (digest);
