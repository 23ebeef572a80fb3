package org.cellbroadcast.n50;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.util.NetUtil;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.http2.HttpMessage;
import org.jspecify.annotations.Nullable;

/**
 * Our registration at the NRF as a CBCF, and its heartbeat (TS 29.510 5.2.2.2 to 5.2.2.4). It runs on one event loop.
 */
final class NrfRegistration {
    private static final int PROPOSED_HEARTBEAT_SECONDS = 10;

    /** A heartbeat also finds out that the NRF has forgotten us, so it is sent this often even if less would do. */
    private static final int MAX_HEARTBEAT_SECONDS = 60;

    private static final Octets HEARTBEAT =
            Octets.of("[{\"op\":\"replace\",\"path\":\"/nfStatus\",\"value\":\"REGISTERED\"}]".getBytes(UTF_8));

    private final NrfService management;
    private final UUID nfId;
    private final @Nullable Plmn plmn;
    private final String path;
    private int heartbeatSeconds = PROPOSED_HEARTBEAT_SECONDS;
    private boolean registered;
    private boolean ended;

    NrfRegistration(NrfService management, UUID nfId, @Nullable Plmn plmn) {
        this.management = management;
        this.nfId = nfId;
        this.plmn = plmn;
        path = Nnrf.MANAGEMENT + "/" + nfId;
    }

    /**
     * Sends the heartbeat, or registers if that fails in any way: an NRF that has forgotten us answers 404, but may
     * refuse us a token before it comes to that. Returns when the next heartbeat is due, with time in hand.
     */
    CompletableFuture<Duration> keep() {
        CompletableFuture<HttpMessage> answer = registered
                ? management
                        .call("PATCH", path, request -> request.withBody("application/json-patch+json", HEARTBEAT))
                        .thenApply(NrfService::successful)
                        .exceptionallyCompose(error -> register())
                : register();
        return answer.thenApply(response -> {
            registered = true;
            N50Response.body(response, Nnrf.NfProfile.class)
                    .map(Nnrf.NfProfile::heartBeatTimer)
                    .filter(seconds -> seconds > 0)
                    .ifPresent(seconds -> heartbeatSeconds = Math.min(seconds, MAX_HEARTBEAT_SECONDS));
            return Duration.ofSeconds(heartbeatSeconds).multipliedBy(3).dividedBy(4);
        });
    }

    CompletableFuture<HttpMessage> deregister() {
        ended = true;
        return management.call("DELETE", path, UnaryOperator.identity());
    }

    private CompletableFuture<HttpMessage> register() {
        registered = false;
        return management
                .nrf()
                .ownAddress()
                .thenCompose(own -> ended
                        ? CompletableFuture.failedFuture(new IllegalStateException("deregistered"))
                        : management.call(
                                "PUT", path, request -> request.withBody(Namf.JSON, Namf.write(profile(own)))))
                .thenApply(NrfService::successful);
    }

    /** A profile must hold an address, although a CBCF offers no service there. */
    private Nnrf.NfProfile profile(InetAddress own) {
        List<String> address = List.of(NetUtil.toAddressString(own));
        return new Nnrf.NfProfile(
                nfId.toString(),
                Nnrf.CBCF,
                Nnrf.REGISTERED,
                PROPOSED_HEARTBEAT_SECONDS,
                plmn == null ? null : List.of(Namf.PlmnId.of(plmn)),
                null,
                own instanceof Inet4Address ? address : null,
                own instanceof Inet4Address ? null : address,
                null,
                null,
                null,
                null);
    }
}
