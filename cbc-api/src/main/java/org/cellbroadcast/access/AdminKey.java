package org.cellbroadcast.access;

import java.security.SecureRandom;
import java.time.Clock;
import java.util.HexFormat;
import org.cellbroadcast.text.Sha256;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;

/** The key named admin: the configured one, or else one that the first start makes, prints and stores as a hash. */
@Component
public class AdminKey {
    static final Caller HOLDER = new Caller("admin", Role.ADMIN, Limits.ADMIN, null);

    private static final SecureRandom RANDOM = new SecureRandom();
    private static final int SHORT = 16;

    /** Of the configured key, which takes the stored one's place. */
    final @Nullable String sha256;

    AdminKey(@Value("${cbc.admin-key:}") String configured, KeyRepository keys, Clock clock) {
        String key = configured.strip();
        if (!key.isEmpty() && key.length() < SHORT) {
            LoggerFactory.getLogger(AdminKey.class)
                    .warn("CBC_ADMIN_KEY has fewer than {} characters and could be guessed", SHORT);
        }
        sha256 = key.isEmpty() ? null : Sha256.of(key);
        if (key.isEmpty() && !keys.existsById(HOLDER.name())) {
            first(keys, clock);
        }
    }

    public static String generate() {
        byte[] secret = new byte[24];
        RANDOM.nextBytes(secret);
        return "cbc_" + HexFormat.of().formatHex(secret);
    }

    /** It goes to standard output, not to the log, which may be collected and kept. */
    private static void first(KeyRepository keys, Clock clock) {
        String key = generate();
        keys.save(new KeyRow(HOLDER, Sha256.of(key), clock.instant(), null));
        System.out.printf(
                "%nThis is the admin key. It is shown only once; CBC_ADMIN_KEY replaces a lost one.%n%n  export CBC_KEY=%s%n%n",
                key);
    }
}
