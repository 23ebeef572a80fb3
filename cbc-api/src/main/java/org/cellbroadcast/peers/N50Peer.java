package org.cellbroadcast.peers;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.net.URI;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.delivery.Link;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.http2.Tls;
import org.cellbroadcast.n50.AmfSet;
import org.cellbroadcast.n50.N50Link;
import org.cellbroadcast.n50.Namf;
import org.cellbroadcast.n50.Nnrf;
import org.cellbroadcast.n50.NrfSession;
import org.jspecify.annotations.Nullable;

/** An AMF, or an AMF set, which has no {@code url} because its members are discovered. */
record N50Peer(
        String protocol,
        @Nullable String url,
        String pool,
        String poolMode,
        double responseTimeoutSeconds,
        double keepAliveSeconds,
        boolean indications,
        int maxPduBytes,
        boolean ngEnbs,
        @Nullable String nid,
        @Nullable String tlsBundle,
        @Nullable OAuth oauth,
        @Nullable NrfSettings nrf,
        @Nullable String scpUrl,
        int messagePriority,
        double renewSubscriptionsSeconds,
        @Nullable String requesterPlmn,
        @JsonUnwrapped RadioSettings radio)
        implements PeerSettings {
    /** With the JSON beside it, a part must stay within the 4 MiB that we would take ourselves. */
    private static final int MAX_PDU_BYTES = 500_000;

    /** TS 29.500 5.2.6 allows a PING no more often than this. */
    private static final double KEEP_ALIVE_SECONDS = 60;

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record OAuth(
            @Nullable String tokenUrl,
            @Nullable String scope,
            @Nullable String clientId,
            @Nullable String clientSecret) {
        /** Returns the URL that is given, or else the NRF's. */
        @Nullable
        String tokenUrlWith(@Nullable NrfSettings nrf) {
            return tokenUrl != null || nrf == null || nrf.url() == null
                    ? tokenUrl
                    : nrf.url().replaceFirst("/+$", "") + Nnrf.TOKEN;
        }

        @Override
        public String toString() {
            return "OAuth2 at " + tokenUrl;
        }
    }

    static N50Peer of(PeerFields fields) {
        PeerRequest request = fields.request();
        String nid = request.nid() == null ? null : request.nid().strip();
        if (nid != null && !nid.matches("\\p{XDigit}{11}")) {
            fields.findings().problem("nid", "must be 11 hex digits");
        }
        NrfSettings nrf = request.nrf() == null ? null : request.nrf().check(fields);
        boolean set = nrf != null && nrf.namesSet();
        if (set && request.url() != null) {
            fields.findings().problem("url", "does not apply to an AMF set, whose members the NRF names");
        }
        OAuth given = request.oauth();
        OAuth oauth = given == null
                ? null
                : new OAuth(
                        fields.url("oauth.tokenUrl", given.tokenUrlWith(nrf)),
                        requireNonNullElse(given.scope(), Nnrf.NAMF_COMM),
                        given.clientId(),
                        "".equals(given.clientSecret()) ? null : given.clientSecret());
        N50Peer peer = new N50Peer(
                "n50",
                set && request.url() == null
                        ? null
                        : fields.url("url", request.url()).replaceFirst("(" + Namf.API + ")?/*$", ""),
                fields.pool(),
                fields.poolMode(),
                fields.responseTimeoutSeconds(),
                fields.within(
                        "keepAliveSeconds",
                        requireNonNullElse(request.keepAliveSeconds(), KEEP_ALIVE_SECONDS),
                        0.1,
                        3600.0),
                fields.indications(),
                fields.maxPduBytes(MAX_PDU_BYTES),
                Boolean.TRUE.equals(request.ngEnbs()),
                nid,
                request.tlsBundle(),
                oauth,
                nrf,
                request.scpUrl() == null ? null : fields.apiRoot("scpUrl", request.scpUrl()),
                fields.within(
                        "messagePriority",
                        requireNonNullElse(request.messagePriority(), N50Link.Settings.DEFAULT_PRIORITY),
                        0,
                        31),
                fields.within(
                        "renewSubscriptionsSeconds",
                        requireNonNullElse(request.renewSubscriptionsSeconds(), (double)
                                N50Link.Settings.DEFAULT_RENEWAL.toSeconds()),
                        0.1,
                        86_400.0),
                fields.plmn("requesterPlmn", request.requesterPlmn()),
                RadioSettings.of(fields));
        if (request.tlsBundle() != null && !set && peer.urls().allMatch(it -> it.startsWith("http:"))) {
            fields.findings().problem("tlsBundle", "would not be used; the url must start with https://");
        }

        return peer;
    }

    @Override
    public Technology technology() {
        return Technology.NR;
    }

    @Override
    public Optional<AmfSet> amfSet() {
        return Optional.ofNullable(nrf).flatMap(NrfSettings::set);
    }

    /** Returns the settings of one member of this set. */
    N50Peer member(String apiRoot) {
        return new N50Peer(
                protocol,
                apiRoot,
                pool,
                poolMode,
                responseTimeoutSeconds,
                keepAliveSeconds,
                indications,
                maxPduBytes,
                ngEnbs,
                nid,
                tlsBundle,
                oauth,
                requireNonNull(nrf).withoutSet(),
                scpUrl,
                messagePriority,
                renewSubscriptionsSeconds,
                requesterPlmn,
                radio);
    }

    /** A set has a link of its own only while it has no member. That is never up, so warnings wait for the first. */
    @Override
    public Function<Consumer<LinkEvent>, Link> opener(Connector connector) {
        Tls tls = tls(connector);
        if (url == null) {
            return listener -> new Unopened("no AMF has been discovered yet");
        }
        N50Link.Settings settings = new N50Link.Settings(
                URI.create(url),
                tls,
                credentials(),
                PeerSettings.duration(responseTimeoutSeconds),
                PeerSettings.duration(keepAliveSeconds),
                indications,
                maxPduBytes,
                nid,
                ngEnbs,
                pool,
                scpUrl == null ? null : URI.create(scpUrl),
                messagePriority,
                PeerSettings.duration(renewSubscriptionsSeconds));
        return listener -> connector.n50.open(settings, listener);
    }

    /** Of a peer that has an {@code nrf}. Throws {@link IllegalArgumentException} as {@link #opener} does. */
    NrfSession.Settings session(Connector connector) {
        return new NrfSession.Settings(
                nrfUrls().stream().map(URI::create).toList(),
                tls(connector),
                credentials(),
                messagePriority,
                requester(),
                amfSet().map(set -> new NrfSession.Discovery(
                                set,
                                PeerSettings.duration(
                                        requireNonNull(requireNonNull(nrf).refreshSeconds())),
                                scpUrl != null))
                        .orElse(null));
    }

    List<String> nrfUrls() {
        return nrf == null ? List.of() : nrf.urls();
    }

    private Stream<String> urls() {
        return Stream.concat(
                Stream.of(url, scpUrl, oauth == null ? null : oauth.tokenUrl()).filter(Objects::nonNull),
                nrfUrls().stream());
    }

    private Tls tls(Connector connector) {
        return tlsBundle == null ? Tls.DEFAULT : connector.tls(tlsBundle);
    }

    private @Nullable Plmn requester() {
        return requesterPlmn == null ? null : Plmn.parse(requesterPlmn);
    }

    private N50Link.@Nullable OAuth credentials() {
        return oauth == null
                ? null
                : new N50Link.OAuth(
                        URI.create(requireNonNull(oauth.tokenUrl())),
                        requireNonNull(oauth.scope()),
                        oauth.clientId(),
                        oauth.clientSecret(),
                        nrfUrls().stream().map(URI::create).toList(),
                        requester());
    }
}
