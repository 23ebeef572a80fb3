-- The public keys that an OIDC issuer last published, so that a server that starts while it is down can check tokens.
CREATE TABLE issuer_keys (
    source  text PRIMARY KEY,
    jwk_set text NOT NULL
);
