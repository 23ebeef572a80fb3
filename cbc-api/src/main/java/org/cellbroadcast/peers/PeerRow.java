package org.cellbroadcast.peers;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.List;
import org.cellbroadcast.text.Json;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A stored peer. The fields that a server of format 1 would refuse are kept in a column that it does not read. */
@Entity
@Table(name = "peers")
class PeerRow {
    private static final List<String> FORMAT_1_FIELDS = List.of(
            "protocol",
            "transport",
            "host",
            "port",
            "url",
            "pool",
            "poolMode",
            "alternateHosts",
            "localAddresses",
            "responseTimeoutSeconds",
            "keepAliveSeconds",
            "indications",
            "maxPduBytes",
            "iwf",
            "ngEnbs",
            "nid",
            "tlsBundle",
            "oauth",
            "listen",
            "repetitionCoding",
            "cellListKind",
            "plmn",
            "reportPort");

    @Id
    String name;

    String settings;

    /** The later fields, and the protocol that they belong to, since the earlier server may change that. */
    @Nullable
    String newerSettings;

    PeerRow() {}

    PeerRow(String name, PeerSettings peer) {
        this.name = name;
        ObjectNode all = Json.MAPPER.valueToTree(peer);
        settings = all.deepCopy().retain(FORMAT_1_FIELDS).toString();
        newerSettings =
                all.remove(FORMAT_1_FIELDS).put("protocol", peer.protocol()).toString();
    }

    PeerSettings settings() {
        ObjectNode all = (ObjectNode) Json.MAPPER.readTree(settings);
        JsonNode newer = newerSettings == null ? null : Json.MAPPER.readTree(newerSettings);
        if (newer instanceof ObjectNode fields && fields.path("protocol").equals(all.path("protocol"))) {
            all.setAll(fields);
        }
        return Json.MAPPER.treeToValue(all, PeerRequest.class).check(name);
    }
}
