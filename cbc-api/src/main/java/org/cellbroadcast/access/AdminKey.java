package org.cellbroadcast.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.SecureRandom;
import java.time.Clock;
import java.util.HexFormat;
import org.cellbroadcast.text.Sha256;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;

/** The configured admin key, or else one that the first start makes, prints and stores as a hash. */
@Component
public class AdminKey {
    static final String NAME = "admin";

    private static final SecureRandom RANDOM = new SecureRandom();
    private static final int SHORT = 16;

    private final byte[] sha256;

    AdminKey(@Value("${cbc.admin-key:}") String configured, KeyRepository keys, Clock clock) {
        String key = configured.strip();
        if (!key.isEmpty() && key.length() < SHORT) {
            LoggerFactory.getLogger(AdminKey.class)
                    .warn("CBC_ADMIN_KEY has fewer than {} characters and could be guessed", SHORT);
        }
        sha256 = (key.isEmpty() ? keys.findById(NAME).orElseGet(() -> first(keys, clock)).sha256 : Sha256.of(key))
                .getBytes(UTF_8);
    }

    public static String generate() {
        byte[] secret = new byte[24];
        RANDOM.nextBytes(secret);
        return "cbc_" + HexFormat.of().formatHex(secret);
    }

    /** It goes to standard output, not to the log, which may be collected and kept. */
    private static KeyRow first(KeyRepository keys, Clock clock) {
        String key = generate();
        KeyRow row = keys.save(new KeyRow(NAME, "admin", Sha256.of(key), clock.instant()));
        System.out.printf(
                "%nThis is the admin key. It is shown only once; CBC_ADMIN_KEY replaces a lost one.%n%n  export CBC_KEY=%s%n%n",
                key);
        return row;
    }

    boolean matches(String presented) {
        return MessageDigest.isEqual(sha256, Sha256.of(presented).getBytes(UTF_8));
    }
}
