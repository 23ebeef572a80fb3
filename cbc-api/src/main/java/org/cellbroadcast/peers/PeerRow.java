package org.cellbroadcast.peers;

import static java.util.Objects.requireNonNullElse;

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

    private static final String STAND_IN_URL = "standInUrl";

    @Id
    String name;

    String settings;

    /** The later fields, and the protocol that they belong to, since the earlier server may change that. */
    @Nullable
    String newerSettings;

    PeerRow() {}

    /**
     * A server of format 1 demands a {@code url} of an AMF set too. It is given that of a member, through which it can
     * send warnings, or the NRF's until there is one.
     */
    PeerRow(String name, PeerSettings peer, @Nullable String member) {
        this.name = name;
        ObjectNode newer = Json.MAPPER.valueToTree(peer);
        ObjectNode older = newer.deepCopy().retain(FORMAT_1_FIELDS);
        newer.remove(FORMAT_1_FIELDS).put("protocol", peer.protocol());
        if (peer instanceof N50Peer amf && amf.url() == null) {
            String standIn = requireNonNullElse(member, amf.nrfUrls().get(0));
            older.put("url", standIn);
            newer.put(STAND_IN_URL, standIn);
        }
        // Such a server also refuses a bundle for which it sees no use.
        if (older.hasNonNull("tlsBundle") && !isHttps(older.path("url")) && !isHttps(older.at("/oauth/tokenUrl"))) {
            newer.set("tlsBundle", older.remove("tlsBundle"));
        }
        settings = older.toString();
        newerSettings = newer.toString();
    }

    PeerSettings settings() {
        ObjectNode all = (ObjectNode) Json.MAPPER.readTree(settings);
        JsonNode newer = newerSettings == null ? null : Json.MAPPER.readTree(newerSettings);
        if (newer instanceof ObjectNode fields && fields.path("protocol").equals(all.path("protocol"))) {
            JsonNode standIn = fields.remove(STAND_IN_URL);
            if (standIn != null && standIn.equals(all.get("url"))) {
                all.remove("url");
            } else if (standIn != null) {
                // A server of format 1 has been given another AMF under this name, so the peer is no set any more.
                fields.remove(List.of("nrf", "tlsBundle"));
            }
            all.setAll(fields);
        }
        return Json.MAPPER.treeToValue(all, PeerRequest.class).check(name);
    }

    private static boolean isHttps(JsonNode url) {
        return url.asString("").startsWith("https:");
    }
}
