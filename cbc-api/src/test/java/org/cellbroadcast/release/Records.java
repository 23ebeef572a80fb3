package org.cellbroadcast.release;

import static java.time.temporal.ChronoUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbroadcast.release.Requests.approve;
import static org.cellbroadcast.release.Requests.area;
import static org.cellbroadcast.release.Requests.pathOf;
import static org.cellbroadcast.release.Requests.post;
import static org.cellbroadcast.release.Requests.postCap;
import static org.cellbroadcast.release.Requests.put;
import static org.cellbroadcast.release.Requests.send;
import static org.cellbroadcast.release.Requests.update;
import static org.cellbroadcast.release.Requests.warning;
import static org.cellbroadcast.release.Requests.with;

import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.cellbroadcast.sim.Simulator;
import org.cellbroadcast.testing.Rest;
import tools.jackson.databind.JsonNode;

/**
 * Has a server store one record of every kind, and keeps their paths and secrets. The areas 1 to 3 have the ordinary
 * warnings and area 4 the Stop-All. ETWS has the areas 5 and 6, since it replaces what else a cell broadcasts.
 */
final class Records {
    static final String FLOOD = with(
            warning("extreme", "Flood", 1),
            "'texts': [{'language': 'en', 'text': 'Flood'}, {'language': 'de', 'text': 'Hochwasser'},"
                    + " {'language': 'el', 'text': 'Πλημμύρα'}]");
    static final String GAS = with(
            warning("severe", "Gas leak", 1),
            "'area': {'circles': [{'lat': 52.0, 'lon': 5.0, 'radiusMeters': 300}]},"
                    + " 'geofence': true, 'geofenceWaitSeconds': 20, 'geofenceTriggerSeconds': 7200");
    static final String IDEMPOTENT = warning("public-safety", "Boil water", 2);
    static final String DRILL = "{'name': 'Drill', 'warnings': [" + warning("exercise", "Drill", 3) + ", "
            + with(warning("exercise", "Drill over", 3), "'startsAfterSeconds': 7200, 'durationSeconds': 600") + "]}";

    /** This cell has the columns that the simulator's cells lack, and lies far from every warning that starts. */
    private static final String NAMED_CELL = """
            radio,mcc,mnc,area,cell,name,coverage
            LTE,001,01,9,99901,Île de Ré,"POLYGON ((-1.5 46.2, -1.4 46.2, -1.4 46.3, -1.5 46.2))"
            """;

    private static final Clock CLOCK = Clock.systemUTC();

    final Instant began = CLOCK.instant().truncatedTo(SECONDS).minusSeconds(60);
    String senderKey;
    String approverKey;
    String limitedKey;
    List<String> deadKeys;

    String multilingual;
    String earthquake;
    String geofenced;
    String updated;
    String partlyCancelled;
    String scheduled;
    String idempotent;
    String fromCap;

    String awaitingApproval;
    String etwsAwaitingApproval;
    String withPendingUpdate;

    String campaign;
    String recurringCampaign;
    String unapprovedCampaign;
    String stopAll;

    private Records() {}

    static Records fill(RunningServer server, Simulator network) {
        Records records = new Records();
        server.admin().attach(network);
        put(server.admin(), "/cells?mode=merge", "text/csv", NAMED_CELL);
        defineGeocodes(server.admin());
        records.makeKeys(server.admin());
        Rest sender = server.as(records.senderKey);
        records.endWarnings(sender, server.admin());
        records.sendWarnings(sender);
        send(server.as(records.limitedKey), warning("exercise", "Local drill", 1));
        records.seekApprovals(sender, server.as(records.approverKey));
        records.submitCampaigns(sender);
        records.runRecurringCampaign(server, 1);
        awaitDelivery(server.admin());
        assertThat(server.admin().items("/warnings"))
                .map(it -> it.path("state").asString())
                .contains("active", "scheduled", "cancelled", "expired", "awaiting-approval", "rejected");
        return records;
    }

    /** Waits until the links are up and the network has said its last word on every warning that has started. */
    static void awaitDelivery(Rest admin) {
        Rest.eventually(() -> {
            assertThat(admin.get("/peers").findValuesAsString("state")).containsOnly("up");
            for (JsonNode warning : admin.items("/warnings")) {
                JsonNode cells = warning.path("delivery");
                if (!warning.path("state").asString().equals("scheduled")) {
                    assertThat(cells.path("broadcasting").asInt()
                                    + cells.path("stopped").asInt()
                                    + cells.path("replaced").asInt())
                            .as(warning.toString())
                            .isEqualTo(cells.required("cells").asInt());
                }
            }
        });
    }

    /** Has the campaign run for the given time, and ends that run's warning so that the air stays as it is. */
    void runRecurringCampaign(RunningServer server, int run) {
        server.database().makeCampaignsDue();
        Rest.eventually(() -> assertThat(
                        server.admin().get(recurringCampaign).path("runs").asInt())
                .isEqualTo(run));
        JsonNode view = server.admin().get(recurringCampaign);
        assertThat(view.path("lastRun").asString()).isEqualTo("sent");
        post(server.admin(), pathOf(view.at("/warnings/0")) + "/cancel", null, 200);
    }

    private static void defineGeocodes(Rest admin) {
        put(
                admin,
                "/geocodes?scheme=DISTRICT",
                "text/csv",
                "value,cell\nharbour,lte-ta:001-01-2\nharbour,lte:001-01-25601\n");
        String boundaries =
                "{'type': 'FeatureCollection', 'features': [{'type': 'Feature', 'properties': {'code': '001'},"
                        + " 'geometry': {'type': 'Polygon',"
                        + " 'coordinates': [[[4.99, 51.999], [5.01, 51.999], [5.0, 52.01], [4.99, 51.999]]]}}]}";
        put(
                admin,
                "/geocodes?scheme=SAME",
                "application/geo+json",
                Rest.json(boundaries).toString());
    }

    private void makeKeys(Rest admin) {
        senderKey = makeKey(admin, "'name': 'sender', 'role': 'sender', 'wholeNetwork': true");
        approverKey = makeKey(admin, "'name': 'approver', 'role': 'approver'");
        String beforeRotation = makeKey(
                admin,
                "'name': 'limited', 'role': 'sender', 'categories': ['exercise'], 'messageIdentifiers': [919], 'area': "
                        + area(1) + ", 'ownWarningsOnly': true, 'requestsPerSecond': 500, 'expiresAt': '"
                        + began.plusSeconds(86_400) + "'");
        limitedKey = admin.call("POST", "/keys/limited/rotate", null)
                .expect(200)
                .required("key")
                .asString();
        deadKeys = List.of(beforeRotation, makeKey(admin, "'name': 'revoked', 'role': 'admin'"));
        assertThat(admin.call("DELETE", "/keys/revoked", null).status()).isEqualTo(204);
    }

    private static String makeKey(Rest admin, String fields) {
        return admin.call("POST", "/keys", "{" + fields + "}")
                .expect(201)
                .required("key")
                .asString();
    }

    private void endWarnings(Rest sender, Rest admin) {
        post(sender, send(sender, warning("extreme", "False alarm", 1)) + "/cancel", null, 200);
        String expiring =
                send(sender, with(warning("severe", "Hail", 2), "'repetitionSeconds': 2, 'numberOfBroadcasts': 1"));
        send(sender, warning("severe", "Smoke", 4));
        stopAll = "/stop-all/"
                + post(admin, "/stop-all", "{'area': " + area(4) + "}", 201)
                        .required("id")
                        .asString();
        Rest.eventually(
                () -> assertThat(sender.get(expiring).path("state").asString()).isEqualTo("expired"));
    }

    private void sendWarnings(Rest sender) {
        multilingual = send(sender, FLOOD);
        send(sender, warning("etws-other", "Replaced by the earthquake", 6));
        earthquake = send(sender, with(warning("earthquake", "Earthquake", 6), "'etws': {'popup': false}"));
        geofenced = send(sender, GAS);
        updated = send(sender, warning("severe", "Fire", 2));
        update(sender, updated, warning("severe", "Fire spreads", 2));
        partlyCancelled = send(
                sender,
                with(
                        warning("amber", "Missing child", 2),
                        "'texts': [{'language': 'en', 'text': 'Missing child'}, {'language': 'nl', 'text': 'Kind vermist'}],"
                                + " 'area': {'trackingAreas': ['lte-ta:001-01-2', 'lte-ta:001-01-3']}"));
        post(sender, partlyCancelled + "/cancel", "{'area': {'trackingAreas': ['lte-ta:001-01-3']}}", 200);
        post(sender, partlyCancelled + "/cancel", "{'languages': ['nl']}", 200);
        send(
                sender,
                "{'messageIdentifier': 919, 'data': {'dataCodingScheme': 68, 'hex': 'c0ffee'}, 'expiresAt': '"
                        + began.plusSeconds(7200) + "', 'area': {'geocodes': [{'scheme': 'SAME', 'value': '001'}]}}");
        scheduled = pathOf(sender.call(
                        "POST",
                        "/warnings",
                        with(
                                warning("severe", "High tide", 3),
                                "'area': {'wholeNetwork': true}, 'startsAt': '" + began.plusSeconds(7200) + "'"))
                .expect(201));
        idempotent = sendIdempotent(sender);
        fromCap = pathOf(postCap(sender, began, 1, "Alert", "sent"));
        postCap(sender, began, 2, "Update", "updated");
    }

    static String sendIdempotent(Rest sender) {
        return pathOf(sender.call("POST", "/warnings?wait=30", IDEMPOTENT, "Idempotency-Key", "once")
                .expect(201));
    }

    private void seekApprovals(Rest sender, Rest approver) {
        awaitingApproval = send(sender, warning("presidential", "Take shelter", 3));
        etwsAwaitingApproval = send(sender, warning("tsunami", "Tsunami", 5));
        withPendingUpdate = send(sender, warning("presidential", "Evacuate", 2));
        approve(approver, withPendingUpdate, 1);
        update(sender, withPendingUpdate, warning("presidential", "Evacuate northwards", 2));
        String rejected = send(sender, warning("presidential", "A mistake", 1));
        approver.call("POST", rejected + "/reject", "{'version': 1, 'reason': 'Wrong area'}")
                .expect(200);
    }

    private void submitCampaigns(Rest sender) {
        campaign = submit(sender, DRILL);
        unapprovedCampaign =
                submit(sender, "{'name': 'Curfew', 'warnings': [" + warning("presidential", "Curfew", 1) + "]}");
        // The date is months away, so that only the test decides when the campaign runs.
        int month = LocalDate.now(CLOCK).plusMonths(6).getMonthValue();
        recurringCampaign = submit(
                sender,
                "{'name': 'Siren test', 'recurrence': {'cron': '0 12 1 " + month
                        + " *', 'timeZone': 'Europe/Amsterdam'},"
                        + " 'warnings': ["
                        + with(
                                warning("monthly-test", "Siren test", 4),
                                "'startsAfterSeconds': 600, 'durationSeconds': 600")
                        + "]}");
    }

    private static String submit(Rest sender, String campaign) {
        return "/campaigns/"
                + sender.call("POST", "/campaigns", campaign)
                        .expect(201)
                        .required("id")
                        .asString();
    }
}
