package org.cellbroadcast.sim;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.http2.HttpMessage;
import org.cellbroadcast.n50.Namf;
import org.cellbroadcast.n50.Nnrf;
import org.jspecify.annotations.Nullable;

/**
 * An NRF for the AMFs of one simulator, in which each 5G pool is an AMF set (TS 29.510). It has the habits of two real
 * ones: like Open5GS's, it answers a discovery with the AMFs of every set; and like free5GC's, it gives access tokens
 * only to an NF that has registered, and may demand them for everything but the registration.
 */
public final class Nrf implements AutoCloseable {
    private static final String REGION = "01";
    private static final int VALIDITY_SECONDS = 100;
    private static final int TOKEN_SECONDS = 1000;
    private static final int MAX_REGISTERED = 100;

    /** The body with which a CBC is given an AMF set as a peer. */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record SetRequest(
            String protocol,
            String pool,
            Source nrf,
            @Nullable OAuth oauth) {
        public record Source(String url, String amfRegionId, String amfSetId) {}

        public record OAuth(String tokenUrl) {}
    }

    record AccessTokenRsp(
            @JsonProperty("access_token") String token,
            @JsonProperty("token_type") String type,
            @JsonProperty("expires_in") int expiresIn) {}

    record AccessTokenErr(
            String error, @JsonProperty("error_description") String description) {}

    private final List<Amf> amfs;
    private final List<String> pools;
    private final SortedMap<String, Nnrf.NfProfile> profiles = new TreeMap<>();
    private final Set<String> unlisted = ConcurrentHashMap.newKeySet();
    private final Map<String, Nnrf.NfProfile> registered = new ConcurrentHashMap<>();
    private final AtomicLong heartbeats = new AtomicLong();
    private final AtomicLong discoveries = new AtomicLong();

    /** A token is this secret followed by its scope. */
    private final String tokenPrefix = UUID.randomUUID() + ".";

    private final SbiServer server;
    private volatile boolean demandsTokens;
    private volatile int heartbeatSeconds = 10;

    public Nrf(Simulator network, InetSocketAddress address) {
        amfs = network.nodes().stream()
                .filter(Amf.class::isInstance)
                .map(Amf.class::cast)
                .toList();
        if (amfs.isEmpty()) {
            throw new IllegalArgumentException("an NRF needs AMFs: a 5G radio, and no PWS-IWF");
        }
        pools = amfs.stream().map(Amf::pool).distinct().toList();
        Map<String, Simulator.PeerRequest> peers = network.peerRequests();
        for (Amf amf : amfs) {
            URI url = URI.create(
                    requireNonNull(requireNonNull(peers.get(amf.name())).url()));
            profiles.put(amf.name(), profile(amf, url, network.layout().plmn()));
        }
        server = new SbiServer("the NRF", address, request -> CompletableFuture.completedFuture(serve(request)));
    }

    /** Its apiRoot. */
    public String url() {
        return server.url();
    }

    /** Of every AMF set, by its pool. */
    public SortedMap<String, SetRequest> peerRequests() {
        return new TreeMap<>(pools.stream()
                .collect(toMap(
                        pool -> pool,
                        pool -> new SetRequest(
                                "n50",
                                pool,
                                new SetRequest.Source(url(), REGION, setOf(pool)),
                                demandsTokens ? new SetRequest.OAuth(url() + Nnrf.TOKEN) : null))));
    }

    /** The NF instance ids of those that have registered. */
    public Set<String> registered() {
        return Set.copyOf(registered.keySet());
    }

    public long heartbeats() {
        return heartbeats.get();
    }

    public long discoveries() {
        return discoveries.get();
    }

    /** From now on the NRF and the AMFs refuse requests that lack a token of the right scope. */
    public void demandTokens() {
        demandsTokens = true;
        amfs.forEach(amf -> amf.demandTokens(request -> isAuthorized(request, Nnrf.NAMF_COMM)));
    }

    /** The period that it gives to those who register from now on. */
    public void setHeartbeatSeconds(int seconds) {
        heartbeatSeconds = seconds;
    }

    /** Takes an AMF out of its set, or puts it back. The AMF itself goes on working. */
    public void setListed(String amf, boolean listed) {
        if (!profiles.containsKey(amf)) {
            throw new IllegalArgumentException("there is no such AMF; there are " + profiles.keySet());
        }
        if (listed) {
            unlisted.remove(amf);
        } else {
            unlisted.add(amf);
        }
    }

    /** As after a restart, once the AMFs have registered again. */
    public void forgetRegistrations() {
        registered.clear();
    }

    /** While unreachable it closes each connection as soon as it has accepted it. */
    public void setReachable(boolean up) {
        server.setReachable(up);
    }

    @Override
    public void close() {
        server.close();
    }

    private HttpMessage serve(HttpMessage request) {
        QueryStringDecoder target = new QueryStringDecoder(request.path());
        String route = request.method() + " " + target.path();
        if (route.equals("POST " + Nnrf.TOKEN)) {
            return token(new QueryStringDecoder(new String(request.body().toArray(), UTF_8), false))
                    .with("cache-control", "no-store")
                    .with("pragma", "no-cache");
        }
        if (route.equals("GET " + Nnrf.DISCOVERY)) {
            return isAuthorized(request, Nnrf.NNRF_DISC) ? discover(target) : unauthorized();
        }
        if (!target.path().startsWith(Nnrf.MANAGEMENT + "/")) {
            return Amf.problem(404, "there is no such resource");
        }
        String id = target.path().substring(Nnrf.MANAGEMENT.length() + 1);
        if (request.method().equals("PUT")) {
            return register(id, Namf.read(request.body(), Nnrf.NfProfile.class));
        }
        if (!isAuthorized(request, Nnrf.NNRF_NFM)) {
            return unauthorized();
        }
        if (!registered.containsKey(id)) {
            return Amf.problem(404, "no such NF instance is registered");
        }
        switch (request.method()) {
            case "PATCH" -> heartbeats.incrementAndGet();
            case "DELETE" -> registered.remove(id);
            default -> {
                return HttpMessage.response(405).with("allow", "PUT, PATCH, DELETE");
            }
        }
        return HttpMessage.response(204);
    }

    private HttpMessage register(String id, Nnrf.NfProfile given) {
        if (!id.equals(given.nfInstanceId())) {
            throw new IllegalArgumentException("nfInstanceId must be the one in the path");
        }
        if (given.fqdn() == null && given.ipv4Addresses() == null && given.ipv6Addresses() == null) {
            throw new IllegalArgumentException("the profile has no address");
        }
        if (registered.size() >= MAX_REGISTERED && !registered.containsKey(id)) {
            return Amf.problem(403, MAX_REGISTERED + " NF instances are registered already");
        }
        Nnrf.NfProfile stored = new Nnrf.NfProfile(
                id,
                Namf.required(given.nfType(), "nfType"),
                Namf.required(given.nfStatus(), "nfStatus"),
                heartbeatSeconds,
                given.plmnList(),
                given.fqdn(),
                given.ipv4Addresses(),
                given.ipv6Addresses(),
                null,
                null,
                null,
                null);
        return registered.put(id, stored) == null
                ? Amf.json(201, stored).with("location", url() + Nnrf.MANAGEMENT + "/" + id)
                : Amf.json(200, stored);
    }

    private HttpMessage discover(QueryStringDecoder query) {
        parameter(query, "requester-nf-type");
        boolean forAmfs = parameter(query, "target-nf-type").equals("AMF");
        discoveries.incrementAndGet();
        return Amf.json(
                200,
                new Nnrf.SearchResult(
                        VALIDITY_SECONDS,
                        profiles.entrySet().stream()
                                .filter(it -> forAmfs && !unlisted.contains(it.getKey()))
                                .map(Map.Entry::getValue)
                                .toList()));
    }

    private HttpMessage token(QueryStringDecoder form) {
        if (!parameter(form, "grant_type").equals("client_credentials")) {
            return Amf.json(400, new AccessTokenErr("unsupported_grant_type", "it must be client_credentials"));
        }
        Nnrf.NfProfile profile = registered.get(parameter(form, "nfInstanceId"));
        if (profile == null || !parameter(form, "nfType").equals(profile.nfType())) {
            return Amf.json(400, new AccessTokenErr("invalid_client", "the NF instance is not registered"));
        }
        String scope = parameter(form, "scope");
        List<String> offered = parameter(form, "targetNfType").equals("NRF")
                ? List.of(Nnrf.NNRF_NFM, Nnrf.NNRF_DISC)
                : List.of(Nnrf.NAMF_COMM);
        return offered.contains(scope)
                ? Amf.json(200, new AccessTokenRsp(tokenPrefix + scope, "Bearer", TOKEN_SECONDS))
                : Amf.json(
                        400, new AccessTokenErr("invalid_scope", "the target offers " + String.join(" and ", offered)));
    }

    private boolean isAuthorized(HttpMessage request, String scope) {
        return !demandsTokens || request.header("authorization").equals(Optional.of("Bearer " + tokenPrefix + scope));
    }

    private static HttpMessage unauthorized() {
        return Amf.problem(401, "the access token is missing or not valid");
    }

    private static String parameter(QueryStringDecoder decoded, String name) {
        return Namf.required(decoded.parameters().get(name), name).get(0);
    }

    private String setOf(String pool) {
        return HexFormat.of().toHexDigits(pools.indexOf(pool) + 1, 3);
    }

    private Nnrf.NfProfile profile(Amf amf, URI url, Plmn plmn) {
        String host = url.getHost().replaceAll("[\\[\\]]", "");
        String ipv4 = NetUtil.isValidIpV4Address(host) ? host : null;
        String ipv6 = NetUtil.isValidIpV6Address(host) ? host : null;
        long pointer = amfs.subList(0, amfs.indexOf(amf)).stream()
                .filter(other -> other.pool().equals(amf.pool()))
                .count();
        String amfId = REGION + HexFormat.of().toHexDigits((pools.indexOf(amf.pool()) + 1L) << 6 | pointer, 4);
        Namf.PlmnId plmnId = new Namf.PlmnId(plmn.mcc(), plmn.mnc());
        return new Nnrf.NfProfile(
                UUID.randomUUID().toString(),
                "AMF",
                Nnrf.REGISTERED,
                null,
                List.of(plmnId),
                ipv4 == null && ipv6 == null ? host : null,
                Stream.ofNullable(ipv4).toList(),
                Stream.ofNullable(ipv6).toList(),
                new Nnrf.AmfInfo(REGION, setOf(amf.pool()), List.of(new Nnrf.Guami(plmnId, amfId))),
                null,
                List.of(new Nnrf.NfService(
                        "1",
                        Nnrf.NAMF_COMM,
                        List.of(new Nnrf.NfServiceVersion("v1", "1.3.0")),
                        "http",
                        Nnrf.REGISTERED,
                        null,
                        List.of(new Nnrf.IpEndPoint(ipv4, ipv6, url.getPort())),
                        null)),
                null);
    }
}
