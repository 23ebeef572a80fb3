-- See NewerMessages.java.
CREATE TABLE newer_messages (
    broadcast_id uuid PRIMARY KEY REFERENCES broadcasts ON DELETE CASCADE,
    identifiers  integer[] NOT NULL -- those of its level
);

CREATE FUNCTION refuse_repeated_alert() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF EXISTS (SELECT FROM broadcasts running JOIN newer_messages ON broadcast_id = running.id
               WHERE running.warning_id = NEW.warning_id AND running.text = NEW.text AND running.released_at IS NULL
                 AND NEW.message_identifier = ANY (identifiers)) THEN
        -- A server of format 1 answers this class of error with 503, so that the caller tries another server.
        RAISE 'this update would alert handsets again with the same text; send it to an upgraded server'
            USING ERRCODE = '57000';
    END IF;
    RETURN NEW;
END $$;

CREATE TRIGGER refuse_repeated_alert BEFORE INSERT ON broadcasts FOR EACH ROW
    WHEN (NEW.position > 1 AND current_setting('cbc.keeps_unchanged_texts', true) IS DISTINCT FROM 'on')
    EXECUTE FUNCTION refuse_repeated_alert();
