package org.cellbroadcast.sim;

import static java.util.stream.Collectors.toSet;

import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.cellbroadcast.http2.Http2Client;
import org.cellbroadcast.http2.HttpMessage;
import org.cellbroadcast.http2.Tls;
import org.cellbroadcast.n50.Namf;
import org.cellbroadcast.transport.Names;

/**
 * An SCP for indirect communication without delegated discovery (TS 29.500 6.10.2). It forwards requests to the AMFs of
 * one simulator, and to nothing else.
 */
public final class Scp implements AutoCloseable {
    private static final String TARGET = "3gpp-sbi-target-apiroot";
    private static final Duration TIMEOUT = Duration.ofSeconds(60);

    private final Set<String> targets;
    private final Map<String, Http2Client> clients = new HashMap<>();
    private final AtomicLong forwarded = new AtomicLong();
    private final SbiServer server;

    public Scp(Simulator network, InetSocketAddress address) {
        targets = network.peerRequests().values().stream()
                .flatMap(peer -> Stream.ofNullable(peer.url()))
                .collect(toSet());
        server = new SbiServer("the SCP", address, this::forward);
    }

    /** Its apiRoot, which a CBC takes as {@code scpUrl}. */
    public String url() {
        return server.url();
    }

    /** How many requests it has passed on. */
    public long forwarded() {
        return forwarded.get();
    }

    @Override
    public void close() {
        server.close();
    }

    private CompletableFuture<HttpMessage> forward(HttpMessage request) {
        String target = Namf.required(request.header(TARGET).orElse(null), "3gpp-Sbi-Target-apiRoot");
        if (!targets.contains(target)) {
            return CompletableFuture.completedFuture(unreachable("the target is no AMF of this simulator"));
        }
        URI root = URI.create(target);
        HttpMessage onward = request.with(":authority", root.getRawAuthority());
        onward.headers().remove(TARGET);
        forwarded.incrementAndGet();
        return clients.computeIfAbsent(
                        target,
                        key -> new Http2Client(root, Tls.DEFAULT, server.loop, TIMEOUT, Http2Client.Listener.NONE))
                .send(onward, TIMEOUT)
                .exceptionally(error -> unreachable(Names.describe(error)));
    }

    private static HttpMessage unreachable(String detail) {
        return HttpMessage.response(504)
                .withBody(Namf.PROBLEM, Namf.write(new Namf.ProblemDetails(504, "TARGET_NF_NOT_REACHABLE", detail)));
    }
}
