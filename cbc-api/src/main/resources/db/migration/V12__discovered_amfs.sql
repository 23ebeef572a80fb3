-- The AMFs that an NRF has named for a peer, so that a server finds them when it starts while the NRF is down.
CREATE TABLE discovered_amfs (
    peer text REFERENCES peers ON DELETE CASCADE,
    url  text, -- the AMF's apiRoot
    PRIMARY KEY (peer, url)
);
