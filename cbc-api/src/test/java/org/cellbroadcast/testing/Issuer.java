package org.cellbroadcast.testing;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.RSAKey;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.interfaces.RSAPublicKey;
import java.util.Base64;
import org.cellbroadcast.text.Sha256;

/** An identity provider's signing key. */
public record Issuer(KeyPair keys) {
    public static Issuer create() {
        try {
            KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
            generator.initialize(2048);
            return new Issuer(generator.generateKeyPair());
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The setting with which a server trusts it. */
    String setting() {
        try {
            Path file = Files.createTempFile("issuer", ".pem");
            file.toFile().deleteOnExit();
            Files.writeString(
                    file,
                    "-----BEGIN PUBLIC KEY-----\n"
                            + Base64.getMimeEncoder()
                                    .encodeToString(keys.getPublic().getEncoded()) + "\n-----END PUBLIC KEY-----\n");
            return "--spring.security.oauth2.resourceserver.jwt.public-key-location=" + file.toUri();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Its id differs from that of any other issuer's key. */
    RSAKey publicKey() {
        RSAPublicKey key = (RSAPublicKey) keys.getPublic();
        return new RSAKey.Builder(key).keyID(Sha256.of(key.getEncoded())).build();
    }

    public String sign(String quotedClaims) throws JOSEException {
        return sign(null, quotedClaims);
    }

    public String sign(String type, String quotedClaims) throws JOSEException {
        JWSHeader header = new JWSHeader.Builder(JWSAlgorithm.RS256)
                .keyID(publicKey().getKeyID())
                .type(type == null ? null : new JOSEObjectType(type))
                .build();
        JWSObject token = new JWSObject(header, new com.nimbusds.jose.Payload(quotedClaims.replace('\'', '"')));
        token.sign(new RSASSASigner(keys.getPrivate()));
        return token.serialize();
    }
}
