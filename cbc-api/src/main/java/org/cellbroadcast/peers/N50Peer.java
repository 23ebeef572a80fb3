package org.cellbroadcast.peers;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.net.URI;
import java.util.function.Consumer;
import java.util.function.Function;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.delivery.Link;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.http2.Tls;
import org.cellbroadcast.n50.N50Link;
import org.cellbroadcast.n50.Namf;
import org.jspecify.annotations.Nullable;

/** An AMF. */
record N50Peer(
        String protocol,
        String url,
        String pool,
        String poolMode,
        double responseTimeoutSeconds,
        double keepAliveSeconds,
        boolean indications,
        int maxPduBytes,
        boolean ngEnbs,
        @Nullable String nid,
        @Nullable String tlsBundle,
        @Nullable OAuth oauth)
        implements PeerSettings {
    /** With the JSON beside it, a part must stay within the 4 MiB that we would take ourselves. */
    private static final int MAX_PDU_BYTES = 500_000;

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record OAuth(
            @Nullable String tokenUrl,
            @Nullable String scope,
            @Nullable String clientId,
            @Nullable String clientSecret) {
        @Override
        public String toString() {
            return "OAuth2 at " + tokenUrl;
        }
    }

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record Nrf(@Nullable String url) {}

    static N50Peer of(PeerFields fields) {
        PeerRequest request = fields.request();
        String nid = request.nid() == null ? null : request.nid().strip();
        if (nid != null && !nid.matches("\\p{XDigit}{11}")) {
            fields.findings().problem("nid", "must be 11 hex digits");
        }
        String url = fields.url("url", request.url()).replaceFirst("(" + Namf.API + ")?/*$", "");
        OAuth given = request.oauth();
        OAuth oauth = given == null
                ? null
                : new OAuth(
                        fields.url("oauth.tokenUrl", given.tokenUrl()),
                        requireNonNullElse(given.scope(), "namf-comm"),
                        given.clientId(),
                        "".equals(given.clientSecret()) ? null : given.clientSecret());
        if (request.tlsBundle() != null
                && url.startsWith("http:")
                && (oauth == null || !requireNonNull(oauth.tokenUrl()).startsWith("https:"))) {
            fields.findings().problem("tlsBundle", "would not be used; the url must start with https://");
        }
        return new N50Peer(
                "n50",
                url,
                fields.pool(),
                fields.poolMode(),
                fields.responseTimeoutSeconds(),
                fields.within("keepAliveSeconds", requireNonNullElse(request.keepAliveSeconds(), 5.0), 0.1, 3600.0),
                fields.indications(),
                fields.maxPduBytes(MAX_PDU_BYTES),
                Boolean.TRUE.equals(request.ngEnbs()),
                nid,
                request.tlsBundle(),
                oauth);
    }

    @Override
    public Technology technology() {
        return Technology.NR;
    }

    @Override
    public Function<Consumer<LinkEvent>, Link> opener(Connector connector) {
        N50Link.OAuth credentials = oauth == null
                ? null
                : new N50Link.OAuth(
                        URI.create(requireNonNull(oauth.tokenUrl())),
                        requireNonNull(oauth.scope()),
                        oauth.clientId(),
                        oauth.clientSecret());
        N50Link.Settings settings = new N50Link.Settings(
                URI.create(url),
                tlsBundle == null ? Tls.DEFAULT : connector.tls(tlsBundle),
                credentials,
                PeerSettings.duration(responseTimeoutSeconds),
                PeerSettings.duration(keepAliveSeconds),
                indications,
                maxPduBytes,
                nid,
                ngEnbs,
                pool);
        return listener -> connector.n50.open(settings, listener);
    }
}
