package org.cellbroadcast.peers;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.cellbroadcast.area.Route;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.warning.Findings;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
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
        N50Peer.@Nullable OAuth oauth,
        @Nullable Boolean listen,
        @Nullable String repetitionCoding,
        @Nullable String cellListKind,
        @Nullable String plmn,
        @Nullable Integer reportPort,
        @Nullable Integer localPort,
        SbcapPeer.@Nullable Sctp sctp,
        @Nullable Double dropAfterSilentSeconds,
        @Nullable String plmnOrder,
        @Nullable String omcId,
        @Nullable Boolean checkKind,
        @Nullable NrfSettings nrf,
        @Nullable String scpUrl,
        @Nullable Integer messagePriority,
        @Nullable Double renewSubscriptionsSeconds,
        @Nullable String requesterPlmn,
        @Nullable Integer maxBroadcasts,
        @Nullable Boolean concurrentBroadcast,
        @Nullable List<RadioSettings.SharedPlmn> sharedPlmns) {

    /** Fills in the defaults. */
    PeerSettings check(String name) {
        PeerFields fields = new PeerFields(name, this, new Findings());
        fields.findings().check("name", () -> Route.checkedName(name));
        String word = requireNonNullElse(protocol, "").strip().toLowerCase(Locale.ROOT);
        PeerSettings settings = switch (word) {
            case "cbsp", "sabp" -> ControllerPeer.of(fields, word.equals("cbsp"));
            case "n50" -> N50Peer.of(fields);
            default -> SbcapPeer.of(fields);
        };
        if (!settings.protocol().equals(word)) {
            fields.findings().problem("protocol", "must be sbcap, n50, cbsp or sabp");
        }
        JsonNode own = Json.MAPPER.valueToTree(settings);
        Json.MAPPER.valueToTree(this).propertyNames().stream()
                .filter(field -> !own.hasNonNull(field))
                .forEach(field -> fields.findings().problem(field, "does not apply to " + settings.protocol()));
        fields.findings().refuseIfFaulty();
        return settings;
    }

    /** What is shown lacks the secret, so it stays unless another is given or it would go to another server. */
    PeerRequest keepingSecretOf(@Nullable PeerSettings former) {
        if (oauth == null
                || oauth.clientSecret() != null
                || !(former instanceof N50Peer amf)
                || amf.oauth() == null
                || !Objects.equals(amf.oauth().tokenUrl(), oauth.tokenUrlWith(nrf))
                || (nrf != null
                        && !amf.nrfUrls()
                                .containsAll(nrf.urls().stream()
                                        .map(it -> it.replaceFirst("/+$", ""))
                                        .toList()))) {
            return this;
        }
        ObjectNode json = Json.MAPPER.valueToTree(this);
        json.withObjectProperty("oauth").put("clientSecret", amf.oauth().clientSecret());
        return Json.MAPPER.treeToValue(json, PeerRequest.class);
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
