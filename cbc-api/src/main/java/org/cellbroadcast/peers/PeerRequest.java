package org.cellbroadcast.peers;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.cellbroadcast.area.Route;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.warning.Findings;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** The body of {@code PUT /peers/{name}}, with the fields of every protocol. */
@JsonInclude(JsonInclude.Include.NON_NULL)
record PeerRequest(
        @Nullable String protocol,
        @Nullable String transport,
        @Nullable String host,
        @Nullable Integer port,
        @Nullable String url,
        @Nullable String pool,
        @Nullable String poolMode,
        @Nullable List<String> alternateHosts,
        @Nullable List<String> localAddresses,
        @Nullable Double responseTimeoutSeconds,
        @Nullable Double keepAliveSeconds,
        @Nullable Boolean indications,
        @Nullable Integer maxPduBytes,
        @Nullable Boolean iwf,
        @Nullable Boolean ngEnbs,
        @Nullable String nid,
        @Nullable String tlsBundle,
        N50Peer.@Nullable OAuth oauth) {

    /** Fills in the defaults. */
    PeerSettings check(String name) {
        PeerFields fields = new PeerFields(name, this, new Findings());
        fields.findings().check("name", () -> Route.checkedName(name));
        String word = requireNonNullElse(protocol, "").strip().toLowerCase(Locale.ROOT);
        PeerSettings settings = word.equals("n50") || (!word.equals("sbcap") && url != null)
                ? N50Peer.of(fields)
                : SbcapPeer.of(fields);
        if (!settings.protocol().equals(word)) {
            fields.findings().problem("protocol", "must be sbcap or n50");
        }
        Set<String> own = Arrays.stream(settings.getClass().getRecordComponents())
                .map(java.lang.reflect.RecordComponent::getName)
                .collect(toSet());
        Json.MAPPER.valueToTree(this).propertyNames().stream()
                .filter(field -> !own.contains(field))
                .forEach(field -> fields.findings().problem(field, "does not apply to " + settings.protocol()));
        fields.findings().refuseIfFaulty();
        return settings;
    }

    /** As the API shows a peer: complete, but without secrets. */
    static PeerRequest showing(PeerSettings settings) {
        ObjectNode json = Json.MAPPER.valueToTree(settings);
        if (json.get("oauth") instanceof ObjectNode credentials) {
            credentials.remove("clientSecret");
        }
        return Json.MAPPER.treeToValue(json, PeerRequest.class);
    }
}
