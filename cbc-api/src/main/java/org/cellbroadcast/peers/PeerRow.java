package org.cellbroadcast.peers;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import org.cellbroadcast.text.Json;

@Entity
@Table(name = "peers")
class PeerRow {
    @Id
    String name;

    String settings;

    PeerRow() {}

    PeerRow(String name, PeerSettings settings) {
        this.name = name;
        this.settings = Json.MAPPER.writeValueAsString(settings);
    }

    PeerSettings settings() {
        return Json.MAPPER.readValue(settings, PeerRequest.class).check(name);
    }
}
