package org.cellbroadcast.warnings;

import jakarta.persistence.Embeddable;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.UUID;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.warning.Warning;

@Entity
@Table(name = "warning_versions")
class VersionRow {
    @Embeddable
    record Key(UUID warningId, int version) {}

    @EmbeddedId
    Key key;

    String change;
    Instant createdAt;
    String request;
    String messages;

    String author;

    VersionRow() {}

    VersionRow(Warning warning, String change, Instant now, String request, String author) {
        this.author = author;
        this.key = new Key(warning.id(), warning.version());
        this.change = change;
        this.createdAt = now;
        this.request = request;
        this.messages = Json.MAPPER.writeValueAsString(MessageView.of(warning));
    }
}
