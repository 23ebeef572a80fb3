-- Both may be null, since the released server inserts only the first four columns.
ALTER TABLE geocodes
    ADD COLUMN name        text,
    ADD COLUMN folded_name text; -- for searching: in upper case and without accents
