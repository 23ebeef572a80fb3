package org.cellbroadcast.ecbe;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toMap;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import org.cellbroadcast.cbs.Cadence;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.delivery.Schedule;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.warnings.WarningRequest;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.BooleanNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Reads the body of osmo-cbc's {@code POST /message} as a request of ours. It follows what that server takes, which is
 * not what its published schemas say, and like it passes over members that it does not know.
 */
final class EcbeMessage {
    /** By their two bits. */
    private static final List<String> SCOPES =
            List.of("cell_wide_immediate", "plmn_wide", "lac_sac_tac_wide", "cell_wide");

    private static final Map<String, Integer> WARNING_TYPES = Map.of(
            "earthquake",
            0,
            "tsunami",
            1,
            "earthquake_and_tsuname",
            2,
            "earthquake_and_tsunami",
            2,
            "test",
            3,
            "other",
            4);
    private static final Map<String, String> PRIORITIES =
            Map.of("normal", "normal", "high_priority", "high", "background", "background");

    private EcbeMessage() {}

    /** Throws {@link IllegalArgumentException} with the member that is wrong. */
    static WarningRequest read(JsonNode json, Instant now) {
        text(json, "cbe_name");
        if (!json.path("scope").has("scope_plmn") || json.path("scope").size() > 1) {
            throw new IllegalArgumentException("'scope' must hold 'scope_plmn' and nothing else");
        }
        JsonNode message = json.path("smscb_message");
        // Its number goes to a BSC as it is, so it counts units of 1.883 s.
        int units = number(json, "repetition_period", 4095);
        int count = json.has("num_of_bcast") ? number(json, "num_of_bcast", 0xFFFF) : 0;
        int seconds = Math.max(1, units * Cadence.GSM_UNIT_MILLIS / 1000);
        // Our period is in whole seconds, so it takes more of them to last as long, and to be the same count in a BSC.
        long stretched = Math.min(
                Schedule.MAX_COUNT, (long) count * Math.max(1, units) * Cadence.GSM_UNIT_MILLIS / (1000L * seconds));
        ObjectNode request = Json.MAPPER
                .createObjectNode()
                .put("messageIdentifier", number(message, "message_id", 0xFFFF))
                .put("serialNumber", serial(message.path("serial_nr")))
                .put("priority", json.has("category") ? oneOf(json, "category", PRIORITIES) : "normal")
                .put("repetitionSeconds", count == 1 ? 0 : seconds)
                .put("numberOfBroadcasts", count == 1 ? 1 : stretched);
        request.putObject("area").put("wholeNetwork", true);
        JsonNode payload = message.path("payload");
        if (payload.has("payload_encoded")) {
            JsonNode encoded = payload.get("payload_encoded");
            request.putObject("data")
                    .put("dataCodingScheme", number(encoded, "dcs", 255))
                    .set("pages", encoded.has("pages") ? encoded.get("pages") : Json.MAPPER.createArrayNode());
        } else if (payload.has("payload_decoded")) {
            decoded(payload.get("payload_decoded"), request);
        } else if (payload.has("payload_etws")) {
            etws(payload.get("payload_etws"), request);
            if (!new MessageIdentifier(number(message, "message_id", 0xFFFF)).isEtws()) {
                throw new IllegalArgumentException("'payload_etws' needs a 'message_id' from 4352 to 4359");
            }
            // It has no count, and lasts for its warning period.
            request.put("repetitionSeconds", seconds).remove("numberOfBroadcasts");
            int period = json.has("warning_period_sec") ? number(json, "warning_period_sec", 0xFFFF) : 0;
            if (period > 0) {
                request.put("expiresAt", now.plusSeconds(period).toString());
            }
        } else {
            throw new IllegalArgumentException(
                    "'payload' must hold 'payload_encoded', 'payload_decoded' or 'payload_etws'");
        }
        return Json.MAPPER.treeToValue(request, WarningRequest.class);
    }

    private static int serial(JsonNode serial) {
        if (serial.has("serial_nr_encoded")) {
            return number(serial, "serial_nr_encoded", 0xFFFF);
        }
        JsonNode parts = serial.path("serial_nr_decoded");
        int scope = oneOf(parts, "geo_scope", SCOPES.stream().collect(toMap(name -> name, SCOPES::indexOf)));
        return scope << 14 | number(parts, "msg_code", 1023) << 4 | number(parts, "update_nr", 15);
    }

    private static void decoded(JsonNode payload, ObjectNode request) {
        Integer messageClass = payload.has("dcs_class") ? number(payload, "dcs_class", 3) : null;
        String content = text(payload, "data_utf8");
        if (oneOf(payload, "character_set", Map.of("gsm", false, "ucs2", false, "8bit", true))) {
            request.putObject("data")
                    .put("dataCodingScheme", 0xF4 | requireNonNullElse(messageClass, 0))
                    .put("hex", content);
        } else {
            // A coding names a language or a class, and there the language wins.
            boolean named = payload.has("language");
            request.put("messageClass", named ? null : messageClass)
                    .putArray("texts")
                    .addObject()
                    .put("language", named ? text(payload, "language") : "und")
                    .put("text", content);
        }
    }

    private static void etws(JsonNode payload, ObjectNode request) {
        JsonNode type = payload.path("warning_type");
        int code = type.has("warning_type_encoded")
                ? number(type, "warning_type_encoded", 127)
                : oneOf(type, "warning_type_decoded", WARNING_TYPES);
        request.putObject("etws")
                .put("userAlert", payload.path("emergency_user_alert").equals(BooleanNode.TRUE))
                .put("popup", payload.path("popup_on_display").equals(BooleanNode.TRUE))
                .put("warningType", code);
    }

    private static int number(JsonNode parent, String name, int most) {
        JsonNode value = parent.path(name);
        if (!value.isInt() || value.asInt() < 0 || value.asInt() > most) {
            throw new IllegalArgumentException("'" + name + "' must be a whole number from 0 to " + most);
        }
        return value.asInt();
    }

    private static String text(JsonNode parent, String name) {
        if (!parent.path(name).isString()) {
            throw new IllegalArgumentException("'" + name + "' must be a string");
        }
        return parent.get(name).asString();
    }

    private static <T> T oneOf(JsonNode parent, String name, Map<String, T> meanings) {
        return Optional.ofNullable(meanings.get(text(parent, name)))
                .orElseThrow(() -> new IllegalArgumentException(
                        "'" + name + "' must be one of " + new TreeSet<>(meanings.keySet())));
    }
}
