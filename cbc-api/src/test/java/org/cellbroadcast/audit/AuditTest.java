package org.cellbroadcast.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.net.http.HttpRequest;
import java.nio.charset.Charset;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.cellbroadcast.sim.Fault;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.ServerTest;
import org.cellbroadcast.text.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class AuditTest extends ServerTest {
    private static List<AuditEntry> export() {
        return rest.call("GET", "/audit/export", null)
                .text()
                .lines()
                .map(line -> Json.MAPPER.readValue(line, AuditEntry.class))
                .toList();
    }

    private static Verifier.Result verify(List<AuditEntry> entries, String head) {
        Verifier verifier = new Verifier(head);
        entries.forEach(verifier::add);
        return verifier.finish();
    }

    /** As the database's owner could. */
    private static void tamper(String sql) {
        DATABASE.jdbc()
                .execute("ALTER TABLE audit_log DISABLE TRIGGER append_only; " + sql
                        + "; ALTER TABLE audit_log ENABLE TRIGGER append_only");
    }

    @Test
    void itHoldsWhoAskedTheDocumentAsItCameAndEachPeersAnswer() {
        Rest sender = key("'role': 'sender'");
        String name = sender.get("/me").path("name").asString();
        network.mme("north-1").inject(Fault.refusing(7));
        String document = "\n " + flood(saying("Høy\\nvann \\u2028"));
        String id = sender.call("POST", "/warnings?wait=30", document)
                .expect(201)
                .path("id")
                .asString();
        sender.call("POST", "/warnings", "{'texts': '" + sender.key() + "'").expect(400);
        sender.call("DELETE", "/peers/north-1", null).expect(403);
        List<JsonNode> entries = rest.items("/audit?subject=" + id);

        assertThat(entries)
                .extracting(
                        it -> it.path("actor").asString(),
                        it -> it.path("action").asString(),
                        it -> it.at("/detail/results").toString())
                .containsExactly(
                        tuple("peer:north-2", "network.answer", "{\"accepted\":30}"),
                        tuple("peer:north-1", "network.answer", "{\"mme-capacity-exceeded (7)\":30}"),
                        tuple(name, "warning.send", ""));
        assertThat(rest.call("GET", "/audit/" + entries.get(2).path("id") + "/document", null)
                        .text())
                .isEqualTo(document);
        assertThat(rest.get("/audit?action=request.refused&actor=" + name).findValuesAsString("status"))
                .containsExactly("403", "400");
        assertThat(export().toString()).contains("cbc_...").doesNotContain(sender.key());
        assertThat(verify(export(), null).entries()).isGreaterThan(5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16"})
    void aKeyInAnAcceptedDocumentIsNotKept(String charset) {
        String secret = key("'role': 'viewer'").key();
        rest.send(
                        "POST",
                        "/campaigns",
                        "application/yaml",
                        HttpRequest.BodyPublishers.ofString(
                                "# CBC_KEY=" + secret + "\nname: " + charset + "\nwarnings: [" + flood("") + "]",
                                Charset.forName(charset)))
                .expect(201);

        String document = rest.call(
                        "GET",
                        "/audit/"
                                + rest.items("/audit?action=campaign.submit")
                                        .get(0)
                                        .path("id") + "/document",
                        null)
                .text();
        assertThat(document.replace("\0", "")).contains("CBC_KEY=cbc_...").doesNotContain(secret.substring(4, 12));
    }

    @Test
    void theConfiguredAdminKeyIsKeptInNoDocumentDetailOrSubject() {
        rest.call("POST", "/warnings", flood("'category': '" + KEY + "'")).expect(422);
        rest.call("POST", "/warnings/" + KEY + "/cancel", null).expect(404);
        beans(Audit.class).get(0).record("peer.delete", KEY, new Audit.Nothing());

        assertThat(export().toString()).contains(".".repeat(KEY.length())).doesNotContain(KEY);
        verify(export(), null);
    }

    @Test
    void anExportEndsWithItsOwnEntryAndFailsWithoutIt() {
        send(flood(""));
        beans(Audit.class).get(0).heard("north-1", "network.link", null, new Audit.Nothing());
        List<AuditEntry> whole = export();

        assertThat(verify(whole, null).until()).isEqualTo(CLOCK.instant());
        assertThatIllegalArgumentException()
                .isThrownBy(() -> verify(whole.subList(0, whole.size() - 1), null))
                .withMessageContaining("cut short");
    }

    @Test
    void aRefusalForTheRoleKeepsTheStartOfItsBody() {
        Rest viewer = key("'role': 'viewer'");
        String document = flood(saying("x".repeat(70_000)));

        viewer.call("POST", "/warnings", document).expect(403);

        JsonNode entry = rest.items(
                        "/audit?actor=" + viewer.get("/me").path("name").asString())
                .get(0);
        assertThat(rest.call("GET", "/audit/" + entry.path("id") + "/document", null)
                        .text())
                .isEqualTo(document.substring(0, 64 << 10));
    }

    @Test
    void anAcceptedBodyIsKeptWholeThoughItHasWaitedInAFile() {
        String document = " ".repeat(300_000) + flood("");

        String warning = send(document).substring("/warnings/".length());

        JsonNode entry =
                rest.items("/audit?action=warning.send&subject=" + warning).get(0);
        assertThat(rest.call("GET", "/audit/" + entry.path("id") + "/document", null)
                        .text())
                .isEqualTo(document);
    }

    @Test
    void refusedCancelsPastTheRateAreCountedAndNotStored() {
        Rest busy = key("'role': 'sender', 'requestsPerSecond': 1");
        String name = busy.get("/me").path("name").asString();
        Counter unstored = beans(MeterRegistry.class).get(0).counter("cbc.audit.unstored");
        double before = unstored.count();
        long begun = System.nanoTime();

        for (int i = 0; i < 30; i++) {
            busy.call("POST", "/warnings/" + UUID.randomUUID() + "/cancel", null)
                    .expect(404);
        }

        Rest.eventually(() -> assertThat(rest.items("/audit?actor=" + name).size() + unstored.count() - before)
                .isEqualTo(30));
        int seconds = (int) TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - begun);
        assertThat(rest.items("/audit?actor=" + name)).hasSizeBetween(1, 1 + seconds);
    }

    @Test
    void aYearThatNoDatabaseHoldsIsRefused() {
        rest.call("GET", "/audit?from=%2B999999999-01-01T00:00:00Z", null).expectProblem(400, "from");
    }

    @Test
    void theTableTakesNoChange() {
        export();
        for (String sql : List.of("UPDATE audit_log SET actor = 'x'", "DELETE FROM audit_log", "TRUNCATE audit_log")) {
            assertThatThrownBy(() -> DATABASE.jdbc().execute(sql)).hasMessageContaining("append-only");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            UPDATE audit_log SET actor = 'other' WHERE id = ? | has been changed
            UPDATE audit_log SET detail = 'x' WHERE id = ? | has been changed
            UPDATE audit_log SET document = 'x' WHERE id = ? | has been changed
            UPDATE audit_log SET document = NULL WHERE id = ? | has been changed
            DELETE FROM audit_log WHERE id = ? | have been removed
            DELETE FROM audit_log WHERE id >= ? | have been removed
            DELETE FROM audit_log WHERE id <= ? | retention did not remove them
            """)
    void verificationFindsEachKindOfTampering(String sql, String finding) {
        send(flood(""));
        String id = rest.items("/audit?action=warning.send").get(0).path("id").asString();
        DATABASE.jdbc().execute("CREATE TABLE saved AS SELECT * FROM audit_log");
        tamper(sql.replace("?", id));
        try {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> verify(export(), null))
                    .withMessageContaining(finding);
        } finally {
            tamper(
                    "DELETE FROM audit_log WHERE id IN (SELECT id FROM saved); INSERT INTO audit_log SELECT * FROM saved; DROP TABLE saved");
        }
    }

    @Test
    void retentionCutsAfterThirteenMonthsAndTheRestStillVerifies() {
        Instant start = CLOCK.instant();
        Verifier.Result before = verify(export(), null);
        CLOCK.set(start.atOffset(ZoneOffset.UTC).plusMonths(13).minusDays(30).toInstant());
        beans(AuditLog.class).get(0).purge();
        Verifier.Result middle = verify(export(), before.head());
        assertThat(middle.first()).isLessThanOrEqualTo(before.last());
        CLOCK.pass(Duration.ofDays(31).toSeconds());
        beans(AuditLog.class).get(0).purge();

        assertThat(verify(export(), middle.head()).first()).isGreaterThan(before.last());
        assertThatIllegalArgumentException()
                .isThrownBy(() -> verify(export(), "0".repeat(64)))
                .withMessageContaining("rewritten");
        CLOCK.set(start);
    }
}
