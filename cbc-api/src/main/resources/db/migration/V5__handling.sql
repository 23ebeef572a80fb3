-- See Payload.java and Handling.java.
ALTER TABLE broadcasts
    ADD warning_type     integer,
    ADD priority         text,
    ADD extended_channel boolean NOT NULL DEFAULT false;
