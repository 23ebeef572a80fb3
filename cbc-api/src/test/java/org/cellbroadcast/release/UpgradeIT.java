package org.cellbroadcast.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbroadcast.release.Requests.approve;
import static org.cellbroadcast.release.Requests.pathOf;
import static org.cellbroadcast.release.Requests.post;
import static org.cellbroadcast.release.Requests.postCap;
import static org.cellbroadcast.release.Requests.send;
import static org.cellbroadcast.release.Requests.update;
import static org.cellbroadcast.release.Requests.warning;
import static org.cellbroadcast.release.Requests.with;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.sim.Simulator;
import org.cellbroadcast.testing.Folders;
import org.cellbroadcast.testing.Rest;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Hands one data folder from the released jar to the new one and back, while one simulated network stays up. */
@Tag("compatibility")
@Timeout(600)
class UpgradeIT {
    /** These tables hold work in passing, and are empty whenever a lone server is idle. */
    private static final Set<String> PASSING = Set.of("audit_inbox", "questions", "doubts");

    @AutoClose
    private final Simulator network = Air.newNetwork();

    private Records records;

    /** What a server left behind when it was stopped. */
    private record Handover(String adminKey, Views views, Logs logs, Air air) {}

    @Test
    void theNewJarGoesOnFromTheReleasedOneAndThatFromTheNewOne(@TempDir(factory = Folders.class) Path folder)
            throws IOException {
        Handover released;
        Contract releasedColumns;
        try (RunningServer server = RunningServer.start(Build.RELEASED, folder)) {
            records = Records.fill(server, network);
            assertThat(server.database().emptyTables())
                    .as("released tables that Records leaves empty")
                    .isSubsetOf(PASSING);
            releasedColumns = server.database().columns();
            released = handOver(server);
        }

        Handover upgraded;
        String tsunami;
        String timed;
        try (RunningServer server = RunningServer.resume(Build.NEW, folder, released.adminKey())) {
            assertThat(releasedColumns.breaksIn(server.database().columns()))
                    .as("changes to the released tables that are no additions")
                    .isEmpty();
            awaitTakeover(server, released);
            assertThat(released.views().changesIn(Views.atRest(server, records)))
                    .as("what the new jar shows otherwise than the released one")
                    .isEmpty();
            assertThat(released.logs().changesIn(Logs.of(server))).isEmpty();
            server.verifyAudit(released.logs().auditHead());
            released.air().assertUnchanged();

            useTheKeys(server);
            repeatRequests(server);
            approveWhatIsPending(server);
            changeWhatIsLive(server);
            Air.assertNobodyWasAlertedTwice(network);
            tsunami = send(server.as(records.senderKey), warning("tsunami", "Second wave", 5));
            timed = send(
                    server.as(records.senderKey),
                    with(
                            warning("tsunami", "", 5),
                            "'texts': [{'language': 'en', 'text': 'Next wave', 'startsAt': '%s'}]"
                                    .formatted(records.began.plusSeconds(86_400))));
            upgraded = handOver(server);
        }

        try (RunningServer server = RunningServer.resume(Build.RELEASED, folder, released.adminKey())) {
            awaitTakeover(server, upgraded);
            assertThat(Views.atRest(server, records).changesIn(upgraded.views()))
                    .as("what the released jar shows otherwise than the new one, of the data that the new one wrote")
                    .isEmpty();
            server.verifyAudit(upgraded.logs().auditHead());
            upgraded.air().assertUnchanged();

            send(server.as(records.senderKey), warning("extreme", "Sent after going back", 1));
            approve(server.as(records.approverKey), tsunami, 1);
            // It does not know the times of a text, and would put this one on air a day early.
            post(server.as(records.approverKey), timed + "/approve", "{'version': 1}", 409);
            Air.awaitShown(network, "Sent after going back", "Second wave");
            Air.assertNobodyWasAlertedTwice(network);
        }
    }

    private Handover handOver(RunningServer server) {
        return new Handover(server.admin().key(), Views.atRest(server, records), Logs.of(server), new Air(network));
    }

    private static void awaitTakeover(RunningServer server, Handover handover) {
        // A server that cannot read a warning says so here, before the wait for its writes runs out.
        server.admin().get("/warnings");
        handover.air().awaitRewrites();
        Records.awaitDelivery(server.admin());
    }

    private void useTheKeys(RunningServer server) {
        records.deadKeys.forEach(key -> server.as(key).call("GET", "/me", null).expect(401));
        Rest limited = server.as(records.limitedKey);
        assertThat(limited.items("/warnings")).hasSize(1);
        post(limited, "/warnings", warning("extreme", "Beyond its categories", 1), 403);
        post(limited, "/warnings", warning("exercise", "Beyond its area", 2), 403);
        send(limited, warning("exercise", "Within its limits", 1));
    }

    private void repeatRequests(RunningServer server) {
        Rest sender = server.as(records.senderKey);
        int warnings = sender.items("/warnings").size();

        assertThat(Records.sendIdempotent(sender)).isEqualTo(records.idempotent);
        postCap(sender, records.began, 2, "Update", "duplicate");
        assertThat(records.campaign)
                .endsWith(sender.call("POST", "/campaigns", Records.DRILL)
                        .expect(200)
                        .required("id")
                        .asString());

        assertThat(sender.items("/warnings")).hasSize(warnings);
    }

    private void approveWhatIsPending(RunningServer server) {
        Rest approver = server.as(records.approverKey);
        approve(approver, records.awaitingApproval, 1);
        approve(approver, records.etwsAwaitingApproval, 1);
        approve(approver, records.withPendingUpdate, 2);
        post(approver, records.unapprovedCampaign + "/approve", null, 200);

        assertThat(approver.items("/approvals")).isEmpty();
        Air.awaitShown(network, "Take shelter", "Tsunami", "Evacuate northwards", "Curfew");
    }

    private void changeWhatIsLive(RunningServer server) {
        Rest sender = server.as(records.senderKey);
        List<MessageKey> flood = keysOf(sender.get(records.multilingual));
        List<MessageKey> ending = Stream.of(
                        records.updated, records.partlyCancelled, records.fromCap, records.earthquake)
                .flatMap(warning -> keysOf(sender.get(warning)).stream())
                .toList();

        // An update that changes one language, or nothing, must leave the other messages their serial numbers.
        assertThat(keysOf(update(sender, records.multilingual, Records.FLOOD.replace("Hochwasser", "Es steigt"))))
                .contains(flood.get(0), flood.get(2))
                .doesNotContain(flood.get(1));
        List<MessageKey> gas = keysOf(sender.get(records.geofenced));
        assertThat(keysOf(update(sender, records.geofenced, Records.GAS))).isEqualTo(gas);
        assertThat(update(sender, records.updated, warning("severe", "Fire is out", 2))
                        .at("/messages/0/updateNumber")
                        .asInt())
                .isEqualTo(2);
        update(sender, records.earthquake, with(warning("earthquake", "Aftershock", 6), "'etws': {'popup': false}"));
        update(sender, records.scheduled, warning("severe", "High tide", 3));
        assertThat(pathOf(postCap(sender, records.began, 3, "Update", "updated")))
                .isEqualTo(records.fromCap);
        Air.awaitShown(network, "Es steigt", "Fire is out", "Aftershock", "High tide", "Storm bulletin 3");

        postCap(sender, records.began, 4, "Cancel", "cancelled");
        post(sender, records.partlyCancelled + "/cancel", null, 200);
        // Each start of the released server stops and rewrites a message whose timing was changed, so none is left.
        post(sender, records.scheduled + "/cancel", null, 200);
        assertThat(post(sender, records.campaign + "/cancel", null, 200)
                        .path("state")
                        .asString())
                .isEqualTo("cancelled");
        records.runRecurringCampaign(server, 2);
        Air.awaitGone(network, ending);
    }

    private static List<MessageKey> keysOf(JsonNode warning) {
        return warning.required("messages")
                .valueStream()
                .map(it -> MessageKey.of(
                        it.required("messageIdentifier").asInt(),
                        it.required("serialNumber").asInt()))
                .toList();
    }
}
