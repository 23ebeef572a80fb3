-- One row. AMFs and NRFs know this CBC by its id, so it must outlive a restart.
CREATE TABLE installation (
    nf_instance_id uuid PRIMARY KEY
);
INSERT INTO installation VALUES (gen_random_uuid());
