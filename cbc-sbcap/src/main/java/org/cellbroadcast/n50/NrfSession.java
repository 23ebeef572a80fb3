package org.cellbroadcast.n50;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.netty.channel.EventLoop;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.http2.Tls;
import org.jspecify.annotations.Nullable;

/** Keeps the CBC registered with an NRF and, if an AMF set is named, keeps asking for its members (TS 29.510 5.3.2). */
@SuppressWarnings("FutureReturnValueIgnored") // A routine keeps its own failure as its problem.
public final class NrfSession implements AutoCloseable {
    private static final Duration DEREGISTER_TIMEOUT = Duration.ofSeconds(2);

    /** The most that a discovery can ask for, in kilo-octets. Left to itself, an NRF cuts the list at 124. */
    private static final int MAX_PAYLOAD_SIZE = 2000;

    /**
     * How to reach an NRF and what to ask of it.
     *
     * @param urls the apiRoots of the NRF and of those that stand in for it, with no slash at the end
     * @param oauth how to get tokens, should the NRF demand them for its own services
     * @param discovery null to register only
     */
    public record Settings(
            List<URI> urls,
            Tls tls,
            N50Link.@Nullable OAuth oauth,
            int messagePriority,
            @Nullable Plmn requesterPlmn,
            @Nullable Discovery discovery) {}

    /**
     * The AMF set to follow.
     *
     * @param refresh how often the NRF is asked, unless its answer is valid for a shorter time
     * @param throughScp whether the members will be reached through an SCP
     */
    public record Discovery(AmfSet set, Duration refresh, boolean throughScp) {}

    final Settings settings;
    private final N50 n50;
    private final EventLoop loop;
    private final NrfClient nrf;
    private final NrfService management;
    private final NrfService search;
    private final NrfRegistration registration;
    private final Routine heartbeats;
    private final Optional<Routine> discoveries;

    NrfSession(
            N50 n50,
            Settings settings,
            EventLoop loop,
            BooleanSupplier allowed,
            Function<List<URI>, CompletableFuture<Void>> found) {
        this.n50 = n50;
        this.settings = settings;
        this.loop = loop;
        ServiceConsumer consumer = new ServiceConsumer(n50.nfId(), settings.tls(), settings.messagePriority());
        nrf = new NrfClient(settings.urls(), List.of(), 500, consumer, loop);
        nrf.sendOnlyWhile(allowed);
        N50Link.OAuth oauth = settings.oauth();
        management = new NrfService(
                nrf, oauth == null ? null : new AccessTokens(oauth, "NRF", Nnrf.NNRF_NFM, consumer, loop));
        search = new NrfService(
                nrf, oauth == null ? null : new AccessTokens(oauth, "NRF", Nnrf.NNRF_DISC, consumer, loop));
        registration = new NrfRegistration(management, n50.nfId(), settings.requesterPlmn());
        heartbeats = new Routine(loop, "not registered with the NRF", registration::keep);
        discoveries = Optional.ofNullable(settings.discovery())
                .map(discovery -> new Routine(loop, "discovery fails", () -> discover(discovery, found)));
    }

    void start() {
        loop.execute(() -> heartbeats.run().thenRun(() -> discoveries.ifPresent(Routine::run)));
    }

    /** Returns why the last registration or discovery failed. */
    public Optional<String> problem() {
        return heartbeats.problem().or(() -> discoveries.flatMap(Routine::problem));
    }

    /** Deregisters, unless another session is with the same NRF, and waits a short time for the answer. */
    @Override
    public void close() {
        boolean last = n50.release(this);
        CompletableFuture.runAsync(
                        () -> {
                            heartbeats.stop();
                            discoveries.ifPresent(Routine::stop);
                        },
                        loop)
                .thenComposeAsync(
                        done -> last ? registration.deregister() : CompletableFuture.completedFuture(null), loop)
                .orTimeout(DEREGISTER_TIMEOUT.toNanos(), TimeUnit.NANOSECONDS)
                .whenCompleteAsync(
                        (answer, error) -> {
                            management.close();
                            search.close();
                            nrf.close();
                        },
                        loop)
                .exceptionally(error -> null)
                .join();
    }

    /** An empty list is a failure, since an NRF that has just restarted knows no AMF although they all work. */
    private CompletableFuture<Duration> discover(
            Discovery discovery, Function<List<URI>, CompletableFuture<Void>> found) {
        return search.call("GET", Nnrf.DISCOVERY + query(discovery.set()), UnaryOperator.identity())
                .thenCompose(response -> {
                    Nnrf.SearchResult result = N50Response.body(
                                    NrfService.successful(response), Nnrf.SearchResult.class)
                            .orElseThrow(() -> new IllegalArgumentException("the JSON is no SearchResult"));
                    List<URI> members = discovery
                            .set()
                            .membersAmong(requireNonNullElse(result.nfInstances(), List.of()), discovery.throughScp());
                    if (members.isEmpty()) {
                        throw new IllegalArgumentException("the NRF names no usable AMF in " + discovery.set());
                    }
                    if (members.size() > AmfSet.MAX_MEMBERS) {
                        throw new IllegalArgumentException("the NRF names " + members.size()
                                + " AMFs, and a set has at most " + AmfSet.MAX_MEMBERS);
                    }
                    Duration valid = Duration.ofSeconds(requireNonNullElse(result.validityPeriod(), 0));
                    boolean sooner = valid.compareTo(Duration.ZERO) > 0 && valid.compareTo(discovery.refresh()) < 0;
                    return found.apply(members).thenApply(done -> sooner ? valid : discovery.refresh());
                });
    }

    private String query(AmfSet set) {
        Plmn plmn = settings.requesterPlmn();
        return "?target-nf-type=AMF&requester-nf-type=" + Nnrf.CBCF + "&requester-nf-instance-id=" + n50.nfId()
                + "&service-names=" + Nnrf.NAMF_COMM + "&amf-region-id=" + set.regionId() + "&amf-set-id=" + set.setId()
                + "&max-payload-size=" + MAX_PAYLOAD_SIZE
                + (plmn == null
                        ? ""
                        : "&requester-plmn-list="
                                + URLEncoder.encode("[" + Namf.PlmnId.of(plmn).json() + "]", UTF_8));
    }
}
