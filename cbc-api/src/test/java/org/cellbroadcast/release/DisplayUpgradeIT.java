package org.cellbroadcast.release;

import static java.time.temporal.ChronoUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbroadcast.release.Requests.approve;
import static org.cellbroadcast.release.Requests.send;
import static org.cellbroadcast.release.Requests.update;
import static org.cellbroadcast.release.Requests.with;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.sim.Layout;
import org.cellbroadcast.sim.Simulator;
import org.cellbroadcast.sim.radio.OnAir;
import org.cellbroadcast.testing.Cap;
import org.cellbroadcast.testing.Folders;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.transport.Transport;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Upgrades a German network while warnings run whose identifiers, language prefixes and shapes a new one would not get. */
@Tag("compatibility")
@Timeout(600)
class DisplayUpgradeIT {
    private static final String AREA = "'area': {'trackingAreas': ['lte-ta:262-01-1']}";
    private static final String LEVEL =
            "{'category': 'eu-level-2', 'texts': [{'language': 'en', 'text': 'Gale'}], " + AREA + "}";

    /** Its presidential text makes it wait for approval. */
    private static final String PENDING = with(
            LEVEL,
            "'texts': [{'language': 'en', 'text': 'Later'}, {'language': 'cy', 'text': 'Hwyrach', 'category': 'presidential'}]");

    private static final List<String> RUNNING = List.of(
            LEVEL,
            with(
                    LEVEL,
                    "'category': 'eu-level-3', 'texts': [{'language': 'no', 'text': 'Flom – gå opp'},"
                            + " {'language': 'tl', 'text': 'Baha'}, {'language': 'he', 'text': 'שיטפון'}]"),
            with(
                    LEVEL,
                    "'texts': [{'language': 'en', 'text': 'Gas'}], 'geofence': true, 'geofenceWaitSeconds': 20, 'area': {"
                            + "'circles': [{'lat': 52.0, 'lon': 5.0, 'radiusMeters': 500}], 'geometry': {'type': 'Polygon',"
                            + " 'coordinates': [[[4.99, 51.999], [5.01, 51.999], [5.0, 52.01], [4.99, 51.999]]]}}"));

    /** One has a moved level, one a respelt language, and one shapes that are rounded outward. */
    private static final List<String> COMPOSED_OTHERWISE = List.of(
            LEVEL,
            with(LEVEL, "'category': 'amber', 'texts': [{'language': 'no', 'text': 'Flom – gå opp'}]"),
            with(RUNNING.get(2), "'category': 'amber'"));

    private final Instant began =
            Clock.systemUTC().instant().truncatedTo(SECONDS).minusSeconds(60);

    @AutoClose
    private final Simulator network = new Simulator(
            Layout.sample(Plmn.parse("262-01")), Simulator.Options.onLoopback(Transport.TCP), Clock.systemUTC());

    @Test
    void runningTextsKeepTheirIdentifiersOctetsAndSerials(@TempDir(factory = Folders.class) Path folder)
            throws IOException {
        String adminKey;
        String approverKey;
        List<String> warnings;
        String pending;
        Cap alert = Cap.alert(began).with("certainty", "Observed");
        try (RunningServer server = RunningServer.start(Build.RELEASED, folder)) {
            Rest admin = server.admin();
            admin.attach(network);
            adminKey = admin.key();
            approverKey = admin.call("POST", "/keys", "{'name': 'approver', 'role': 'approver'}")
                    .expect(201)
                    .required("key")
                    .asString();
            warnings = RUNNING.stream().map(request -> send(admin, request)).toList();
            postCap(admin, alert);
            pending = send(admin, PENDING);
            assertThat(identifiers()).containsExactlyInAnyOrder(4371, 4375, 4388, 4388, 4371, 4371);
        }

        Air before = new Air(network);
        try (RunningServer server = RunningServer.resume(Build.NEW, folder, adminKey)) {
            Rest admin = server.admin();
            before.awaitRewrites();
            for (int i = 0; i < RUNNING.size(); i++) {
                assertThat(update(admin, warnings.get(i), RUNNING.get(i))
                                .path("version")
                                .asInt())
                        .isOne();
            }
            before.assertUnchanged();

            List<String> octets = octets();
            // It lasts a second longer, so it is stopped and written again like the slower ones.
            postCap(admin, alert.next("Update"));
            for (int i = 0; i < RUNNING.size(); i++) {
                JsonNode slower = update(admin, warnings.get(i), with(RUNNING.get(i), "'repetitionSeconds': 90"));
                assertThat(slower.path("notices").toString()).contains("do not display identifier 437");
            }
            Rest.eventually(() -> assertThat(octets()).isEqualTo(octets));

            approve(server.as(approverKey), pending, 1);
            update(
                    admin,
                    warnings.get(1),
                    with(LEVEL, "'category': 'eu-level-3', 'texts': [{'language': 'no', 'text': 'Over – gå hjem'}]"));
            Rest.eventually(
                    () -> assertThat(identifiers()).containsExactlyInAnyOrder(4371, 4378, 4371, 4371, 4372, 4383));
            pending = send(
                    admin,
                    PENDING.replace("Later", "Back")
                            .replace("Hwyrach", "Nol")
                            .replace("\"en\"", "\"en\", \"byLevel\": true"));
        }

        try (RunningServer server = RunningServer.resume(Build.RELEASED, folder, adminKey)) {
            approve(server.as(approverKey), pending, 1);
            Air.awaitShown(network, "Back", "Later", "Over – gå hjem");
            Air.assertNobodyWasAlertedTwice(network);
        }
    }

    @Test
    void theReleaseCannotAlertAgainWithATextThatItWouldComposeOtherwise(@TempDir(factory = Folders.class) Path folder)
            throws IOException {
        String adminKey;
        List<String> warnings;
        try (RunningServer server = RunningServer.start(Build.NEW, folder)) {
            Rest admin = server.admin();
            admin.attach(network);
            adminKey = admin.key();
            warnings = COMPOSED_OTHERWISE.stream()
                    .map(request -> send(admin, request))
                    .toList();
        }
        List<String> octets = octets();

        try (RunningServer server = RunningServer.resume(Build.RELEASED, folder, adminKey)) {
            Rest admin = server.admin();
            for (int i = 0; i < warnings.size(); i++) {
                admin.call("PUT", warnings.get(i), with(COMPOSED_OTHERWISE.get(i), "'repetitionSeconds': 90"))
                        .expect(503);
            }
            assertThat(octets()).isEqualTo(octets);
            Air.assertNobodyWasAlertedTwice(network);

            update(admin, warnings.get(0), with(LEVEL, "'category': 'eu-level-3'"));
            update(admin, warnings.get(1), COMPOSED_OTHERWISE.get(1).replace("Flom", "Storm"));
            admin.call("POST", warnings.get(2) + "/cancel?wait=30", "{}").expect(200);
            Rest.eventually(() -> assertThat(identifiers()).containsExactlyInAnyOrder(4375, 4379));
        }
    }

    private static void postCap(Rest caller, Cap message) {
        Rest.Answer answer = message.post(caller, "/cap?wait=30", "Accept", "application/json");
        assertThat(answer.json().path("outcome").asString()).as(answer.text()).isIn("sent", "updated");
    }

    private Stream<OnAir> onAir() {
        return network.radio().onAir(CellId.parse("lte:262-01-25601")).stream();
    }

    private List<Integer> identifiers() {
        return onAir().map(it -> it.key().identifier().value()).toList();
    }

    private List<String> octets() {
        return onAir().map(it -> it.key() + " " + it.transmission().coding()
                        + it.transmission().cbData() + it.transmission().coordinates())
                .sorted()
                .toList();
    }
}
