package org.cellbroadcast.n50;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.http2.HttpMessage;
import org.jspecify.annotations.Nullable;

/**
 * A link's NonUeN2InfoSubscribe subscriptions at its AMF (TS 29.518 5.2.2.4.2): PWS-BCAL for the radio nodes'
 * responses, and PWS-RF for their restarts and failures. Subscriptions cannot be read back, so they are made again
 * whenever the AMF may have lost them, and renewed from time to time to find out whether it has. Everything runs on the
 * link's event loop.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A former subscription that stays only repeats reports.
final class Subscriptions {
    private static final int MAX_FORMER = 64;

    private record Subscription(String id, URI location) {}

    private final AmfClient amf;
    private final UUID nfId;
    private final Duration timeout;
    private final List<String> classes;

    /** The subscriptions in force, by N2 information class. */
    private final Map<String, Subscription> current = new HashMap<>();

    private final Deque<Subscription> former = new ArrayDeque<>();
    private int requested;
    private int timesAssumedLost;

    Subscriptions(AmfClient amf, UUID nfId, N50Link.Settings settings) {
        this.amf = amf;
        this.nfId = nfId;
        timeout = settings.responseTimeout();
        classes = settings.indications() ? List.of(Namf.PWS_BCAL, Namf.PWS_RF) : List.of(Namf.PWS_RF);
    }

    /** Sets the subscriptions aside without deleting them: a restarted AMF may have given their ids to others. */
    void assumeLost() {
        timesAssumedLost++;
        current.values().forEach(this::setAside);
        current.clear();
    }

    private void setAside(Subscription subscription) {
        former.add(subscription);
        while (former.size() > MAX_FORMER) {
            former.remove();
        }
    }

    boolean areComplete() {
        return current.size() == classes.size();
    }

    /** Makes the subscriptions that are missing. */
    CompletableFuture<Void> complete(URI callback) {
        return CompletableFuture.allOf(classes.stream()
                .filter(kind -> !current.containsKey(kind))
                .map(kind -> subscribe(kind, callback))
                .toArray(CompletableFuture<?>[]::new));
    }

    /**
     * Makes every subscription anew, and only then deletes the one before it, so that no report falls between the two.
     * Only a deletion that succeeds shows that the AMF had kept the subscription; otherwise {@code lost} is run. A
     * subscription whose renewal is refused stays in force, and the result is a failure.
     */
    CompletableFuture<Void> renew(URI callback, Runnable lost) {
        List<Subscription> before = new ArrayList<>();
        int assumedLost = timesAssumedLost;
        CompletableFuture<Void> made = CompletableFuture.allOf(classes.stream()
                .map(kind -> subscribe(kind, callback).thenAccept(replaced -> replaced.ifPresent(before::add)))
                .toArray(CompletableFuture<?>[]::new));
        return made.exceptionally(refusal -> null)
                .thenCompose(done -> CompletableFuture.allOf(before.stream()
                        .map(old -> retire(old, assumedLost == timesAssumedLost).thenAccept(kept -> {
                            if (!kept) {
                                lost.run();
                            }
                        }))
                        .toArray(CompletableFuture<?>[]::new)))
                .thenCompose(done -> made);
    }

    /** Deletes a subscription that has been replaced, and returns whether the AMF still had it. */
    private CompletableFuture<Boolean> retire(Subscription old, boolean sameConnection) {
        if (current.containsValue(old)) {
            // The AMF has given its id out again, as one does that has started counting anew.
            return CompletableFuture.completedFuture(false);
        }
        if (!sameConnection) {
            setAside(old);
            return CompletableFuture.completedFuture(false);
        }
        return delete(old).handle((answer, error) -> {
            int status = error == null ? answer.message().status() : 0;
            if (status / 100 != 2 && status != 404) {
                setAside(old);
            }
            return status / 100 == 2;
        });
    }

    /** Deletes a former subscription once a notification to our callback proves that it still exists and is ours. */
    void notified(@Nullable String id) {
        if (requested == 0 && current.values().stream().noneMatch(it -> it.id().equals(id))) {
            former.stream().filter(it -> it.id().equals(id)).findFirst().ifPresent(this::delete);
            former.removeIf(it -> it.id().equals(id));
        }
    }

    CompletableFuture<Void> deleteAll() {
        return CompletableFuture.allOf(
                current.values().stream().map(this::delete).toArray(CompletableFuture<?>[]::new));
    }

    private CompletableFuture<AmfClient.Answer> delete(Subscription subscription) {
        return amf.call("DELETE", subscription.location(), UnaryOperator.identity(), timeout);
    }

    /** Returns the subscription that the new one takes the place of. */
    private CompletableFuture<Optional<Subscription>> subscribe(String kind, URI callback) {
        Octets body = Namf.write(new Namf.SubscriptionCreateData(kind, callback.toString(), nfId.toString()));
        requested++;
        return amf.call("POST", amf.url(Namf.SUBSCRIPTIONS), request -> request.withBody(Namf.JSON, body), timeout)
                .whenComplete((answer, error) -> requested--)
                .thenApply(answer -> Optional.ofNullable(current.put(kind, created(answer, kind, callback))));
    }

    private static Subscription created(AmfClient.Answer answer, String kind, URI callback) {
        HttpMessage response = answer.message();
        if (response.status() / 100 != 2) {
            // The AMF may quote the callback URL, which ends in the link's secret.
            String secret = callback.getPath().substring(callback.getPath().lastIndexOf('/') + 1);
            throw new IllegalArgumentException(
                    kind + ": " + N50Response.describe(response, words -> words.replace(secret, "...")));
        }
        String id = Namf.required(
                Namf.read(response.body(), Namf.SubscriptionCreatedData.class).n2NotifySubscriptionId(),
                "n2NotifySubscriptionId");
        // The Location header may name the AMF by a host that is not configured as a peer, so the URL is built as TS
        // 29.518 6.1.3.10.2 defines it.
        return new Subscription(
                id,
                URI.create(answer.from() + "/" + URLEncoder.encode(id, UTF_8).replace("+", "%20")));
    }
}
