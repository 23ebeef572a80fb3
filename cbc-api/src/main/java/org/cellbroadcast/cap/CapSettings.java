package org.cellbroadcast.cap;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings under {@code cbc.cap.}.
 *
 * @param profile the one to use if neither the request nor its message names one
 * @param profilesDir a folder of more profiles, which may also replace ours
 * @param trustStore certificates in PEM; with it, every message must be signed
 * @param sender our name in replies
 */
@ConfigurationProperties("cbc.cap")
record CapSettings(
        @DefaultValue("generic") String profile,
        @Nullable String profilesDir,
        @Nullable String trustStore,
        @DefaultValue("cbc") String sender) {}
