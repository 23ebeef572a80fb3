package org.cellbroadcast.sim;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.netty.channel.EventLoopGroup;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.Route;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.cbs.Payload;
import org.cellbroadcast.cbs.TextEncoder;
import org.cellbroadcast.delivery.Link;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.delivery.Outcome;
import org.cellbroadcast.delivery.Request;
import org.cellbroadcast.http2.Tls;
import org.cellbroadcast.n50.N50;
import org.cellbroadcast.n50.N50Link;
import org.cellbroadcast.transport.Transport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** One N50 link and a {@link ScriptedAmf}. */
abstract class N50Bench {
    static final UUID NF_ID = UUID.fromString("4947a69a-f61b-4bc1-b9da-47c9c5d14b64");
    static final TrackingArea AREA = TrackingArea.of(Technology.NR, Lab.PLMN, 0xABCDEF);
    static final CellId CELL = CellId.nr(Lab.PLMN, 0xF_FFFF_FFFFL);
    static final MessageKey KEY = MessageKey.of(4371, 0x4010);

    /** A PWS Failure Indication for nr:001-01-102401, as the vectors' codec writes it. */
    static final Octets FAILURE =
            Octets.fromHex("0021401e0000020051000c4000000000f1100000190010001b00078000f110400080");

    static final LinkEvent FAILED = new LinkEvent.CellsFailed(TargetSet.of(CellId.parse("nr:001-01-102401")));

    @TempDir
    Path folder;

    final TestClock clock = new TestClock();
    final EventLoopGroup loops = Transport.newLoops("test", 2);
    final BlockingQueue<LinkEvent> events = new LinkedBlockingQueue<>();
    final Deque<AutoCloseable> open = new ArrayDeque<>();
    final ScriptedAmf amf = amf(null);
    N50 hub = hub(null);
    Tls tls = Tls.DEFAULT;
    N50Link.OAuth oauth;
    Duration keepAlive = Lab.PATIENT;
    Duration timeout = Lab.PATIENT;
    Duration renewal = Duration.ofHours(1);
    URI scp;
    int priority = N50Link.Settings.DEFAULT_PRIORITY;
    String nid;
    String pool = "north";
    Link link;

    @AfterEach
    void close() throws Exception {
        for (AutoCloseable resource : open) {
            resource.close();
        }
        loops.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
    }

    ScriptedAmf amf(Tls serverTls) {
        ScriptedAmf started = new ScriptedAmf(loops, serverTls);
        open.add(started.server::close);
        return started;
    }

    N50 hub(Tls listenerTls) {
        N50 started = new N50(
                new N50.Settings(new InetSocketAddress("127.0.0.1", 0), null, listenerTls), NF_ID, loops, clock);
        open.add(started);
        return started;
    }

    Link dial(String url, Consumer<LinkEvent> listener) {
        Link opened = hub.open(
                new N50Link.Settings(
                        URI.create(url),
                        tls,
                        oauth,
                        timeout,
                        keepAlive,
                        true,
                        16_000,
                        nid,
                        false,
                        pool,
                        scp,
                        priority,
                        renewal),
                listener);
        open.push(opened);
        return opened;
    }

    void connect(String url) {
        link = dial(url, events::add);
        assertThat(next()).isEqualTo(new LinkEvent.Up());
    }

    LinkEvent next() {
        return await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(2))
                .atMost(Lab.PATIENT)
                .until(events::poll, Objects::nonNull);
    }

    static Request.Write write(MessageKey key, String text, RadioNode node) {
        return new Request.Write(
                new Request.Ticket(1, new UUID(0, 0), "", "", 0),
                key,
                Footprint.of(TargetSet.of(CELL), cell -> new Route(AREA, null)),
                new Payload(TextEncoder.of("en").encode(text).content(), null),
                7200,
                3,
                node);
    }

    Outcome transfer() {
        return transfer(write(KEY, "Test", null));
    }

    Outcome transfer(Request request) {
        link.send(request);
        return ((LinkEvent.Answered) next()).outcomes().get(0);
    }

    /** Posts a notification with curl, which builds the multipart body itself. Returns the status, or 000. */
    String curl(String url, String subscription, Octets pdu, String... options) throws Exception {
        Files.write(folder.resolve("pdu"), pdu.toArray());
        Files.writeString(folder.resolve("json"), """
                {"n2NotifySubscriptionId": "%s", "future": 1, "n2InfoContainer": {"n2InformationClass": "PWS-RF", "pwsInfo":
                 {"messageIdentifier": 0, "serialNumber": 0, "pwsContainer": {"ngapData": {"contentId": "x@amf"}}}}}""".formatted(subscription));
        Tools.require("curl");
        List<String> command = new ArrayList<>(List.of(
                "curl",
                "-s",
                "-m",
                "20",
                "--noproxy",
                "*",
                "--http2-prior-knowledge",
                "-o",
                "answer",
                "-w",
                "%{http_code}",
                "-H",
                "Content-Type: multipart/related",
                "-F",
                "a=<json;type=application/json",
                "-F",
                "b=<pdu;type=application/vnd.3gpp.ngap;headers=\"content-id: <x@amf>\"",
                url));
        command.addAll(List.of(options));
        return new String(
                new ProcessBuilder(command)
                        .directory(folder.toFile())
                        .start()
                        .getInputStream()
                        .readAllBytes(),
                UTF_8);
    }
}
