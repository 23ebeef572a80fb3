package org.cellbroadcast.warnings.change;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.time.Clock;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.access.Keys;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.cells.Cells;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.delivery.Outcome;
import org.cellbroadcast.delivery.Peer;
import org.cellbroadcast.delivery.Reconciler;
import org.cellbroadcast.delivery.Request;
import org.cellbroadcast.peers.Peers;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.warnings.Submission;
import org.cellbroadcast.warnings.WarningRequest;
import org.cellbroadcast.warnings.store.StoredForm;
import org.cellbroadcast.warnings.store.StoredWarning;
import org.cellbroadcast.warnings.store.WarningQueries;
import org.cellbroadcast.web.Api;
import org.slf4j.LoggerFactory;
import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.ApplicationRunner;
import org.springframework.core.env.Environment;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * A CBC idles for months, and its first warning must be as quick as any. So before the server reports ready, made-up
 * warnings take the same path, up to a transaction that is rolled back and PDUs that are thrown away.
 */
@Component
class WarmUp implements ApplicationRunner {
    private static final int SMALL_ROUNDS = 400;
    private static final int LARGE_ROUNDS = 6;

    /** It uses the operator-defined class (4382), so that no live alert has to wait for its identifier's lock. */
    private static final String REQUEST = """
        {"category": "operator", "texts": [{"language": "en", "text": "Rehearsal"}], "area": %s}""";

    private final WarningChanges warnings;
    private final WarningQueries queries;
    private final TransactionTemplate transactions;
    private final Cells cells;
    private final Peers peers;
    private final Keys keys;
    private final Environment settings;
    private final Clock clock;

    WarmUp(
            WarningChanges warnings,
            WarningQueries queries,
            TransactionTemplate transactions,
            Cells cells,
            Peers peers,
            Keys keys,
            Environment settings,
            Clock clock) {
        this.warnings = warnings;
        this.queries = queries;
        this.transactions = transactions;
        this.cells = cells;
        this.peers = peers;
        this.keys = keys;
        this.settings = settings;
        this.clock = clock;
    }

    @Override
    public void run(ApplicationArguments arguments) {
        long half = TimeUnit.SECONDS.toNanos(settings.getProperty("cbc.warm-up-seconds", Integer.class, 6)) / 2;
        if (peers.all().isEmpty()) {
            return;
        }
        try {
            Inventory inventory = cells.inventory();
            String small = REQUEST.formatted(
                    inventory.ids().isEmpty()
                            ? "{\"wholeNetwork\": true}"
                            : "{\"cells\": [\"" + inventory.cells().get(0).id() + "\"]}");
            keys.withPassingViewer(key -> repeat(SMALL_ROUNDS, half, () -> {
                previewOverHttp(small, key);
                rehearse(small);
            }));
            polygonOverHalf(inventory)
                    .ifPresent(area -> repeat(LARGE_ROUNDS, half, () -> rehearse(REQUEST.formatted(area))));
        } catch (RuntimeException e) {
            LoggerFactory.getLogger(WarmUp.class)
                    .warn("The warm-up failed, so the first warning may be slow: {}", e.toString());
        }
    }

    private static void repeat(int rounds, long nanos, Runnable round) {
        long begun = System.nanoTime();
        for (int done = 0; done < rounds && System.nanoTime() - begun < nanos; done++) {
            round.run();
        }
    }

    private static Optional<String> polygonOverHalf(Inventory inventory) {
        DoubleSummaryStatistics lat = IntStream.range(0, inventory.ids().size())
                .mapToDouble(inventory::latAt)
                .filter(Double::isFinite)
                .summaryStatistics();
        DoubleSummaryStatistics lon = IntStream.range(0, inventory.ids().size())
                .mapToDouble(inventory::lonAt)
                .filter(Double::isFinite)
                .summaryStatistics();
        return lat.getMax() > lat.getMin() && lon.getMax() > lon.getMin() && lon.getMax() - lon.getMin() < 180
                ? Optional.of(
                        "{\"geometry\": {\"type\": \"Polygon\", \"coordinates\": [[[%1$s, %2$s], [%3$s, %2$s], [%1$s, %4$s], [%1$s, %2$s]]]}}"
                                .formatted(lon.getMin(), lat.getMin(), lon.getMax(), lat.getMax()))
                : Optional.empty();
    }

    private void rehearse(String request) {
        StoredWarning stored = Caller.SERVER.act(() -> requireNonNull(transactions.execute(status -> {
            status.setRollbackOnly();
            return warnings.send(Submission.of(Json.MAPPER.readValue(request, WarningRequest.class)), null);
        })));
        Reconciler reconciler = new Reconciler(clock, new Random());
        for (Peer peer : peers.all()) {
            reconciler.putPeer(peer);
            reconciler.handle(peer.name(), new LinkEvent.Up());
        }
        stored.warning().messages().forEach(message -> reconciler.offer(message.broadcast()));
        for (Request write : reconciler.poll()) {
            peers.rehearse(write);
            reconciler.handle(
                    write.ticket().peer(),
                    new LinkEvent.Answered(
                            write, List.of(Outcome.accepted(write.area().targets()))));
        }
        reconciler
                .takeChanges()
                .forEach(delivery -> StoredForm.delivery(delivery.broadcast(), StoredForm.of(delivery)));
        Json.MAPPER.writeValueAsBytes(queries.view(stored));
    }

    /** Under TLS the server may not be able to be its own client, and this part is left out. */
    private void previewOverHttp(String request, String key) {
        if (Stream.of("bundle", "key-store", "certificate")
                .noneMatch(name -> settings.containsProperty("server.ssl." + name))) {
            try {
                URL url = new URI(
                                "http",
                                null,
                                settings.getRequiredProperty("server.address"),
                                settings.getRequiredProperty("local.server.port", Integer.class),
                                Api.V1 + "/warnings/preview",
                                null,
                                null)
                        .toURL();
                HttpURLConnection connection = (HttpURLConnection) url.openConnection(java.net.Proxy.NO_PROXY);
                connection.setConnectTimeout(1000);
                connection.setReadTimeout(10_000);
                connection.setRequestProperty("Authorization", "Bearer " + key);
                connection.setRequestProperty("Content-Type", Api.JSON);
                connection.setDoOutput(true);
                connection.getOutputStream().write(request.getBytes(UTF_8));
                connection.getInputStream().readAllBytes();
            } catch (IOException | URISyntaxException e) {
                throw new IllegalStateException(e);
            }
        }
    }
}
