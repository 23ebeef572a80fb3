package org.cellbroadcast.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.cellbroadcast.text.Json;
import org.junit.jupiter.api.Test;

class VerifierTest {
    private final List<AuditEntry> chain = new ArrayList<>();

    private void add(long second, String action, String subject, String detail) {
        long id = chain.size() + 1;
        String previous = chain.isEmpty() ? "" : chain.get(chain.size() - 1).hash();
        Instant at = Instant.ofEpochSecond(second);
        String hash = AuditEntry.hash(previous, id, at, "admin", action, subject, detail, "");
        chain.add(new AuditEntry(
                id, at, "admin", action, subject, Json.MAPPER.readTree(detail), "", previous, hash, null, null));
    }

    private Verifier.Result verify() {
        Verifier verifier = new Verifier(null);
        chain.forEach(verifier::add);
        return verifier.finish();
    }

    private void assertCutShort() {
        assertThatThrownBy(this::verify).hasMessageContaining("cut short");
    }

    @Test
    void onlyTheEntryOfAWholeExportEndsOne() {
        add(0, "warning.send", "a", "{}");
        assertCutShort();
        add(1, "audit.export", "b", "{\"actor\":\"admin\"}");
        assertCutShort();
        add(2, "audit.export", "c", "{}");
        assertThat(verify().until()).isEqualTo(Instant.ofEpochSecond(2));
        add(2, "network.link", "", "{}");
        assertCutShort();
    }

    @Test
    void anExportOfTheFirstReleaseMayHoldWhatHappenedWhileItWasWritten() {
        add(0, "audit.export", "", "{}");
        add(59, "network.link", "", "{}");
        assertThat(verify().last()).isEqualTo(2);
        add(60, "network.link", "", "{}");
        assertCutShort();
    }
}
