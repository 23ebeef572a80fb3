package org.cellbroadcast.warnings.store;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.cbs.EtwsFlags;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.WarningType;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.warnings.CancelRequest;
import org.cellbroadcast.warnings.approval.Approval;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Stores the {@link Approval} of a warning. Most of it is JSON in the warning's row. The earlier release, which may run
 * on the same database during an upgrade, refuses JSON with a field that it does not know. So the Warning Type, the
 * cancelled parts and the newer fields are in a table of their own.
 */
@Component
class ApprovalRepository {
    /** It spoils the fingerprint of a version that the earlier release would get wrong, so that it cannot approve it. */
    private static final String HAS_DETAILS = "partly-cancelled:";

    private static final List<String> NEWER_FIELDS = List.of(
            "startsAt", "expiresAt", "endsAt", "awaitCells", "resume", "exceptCells", "parallel", "restatement");

    /** The earlier release takes the standard identifier of a level anyway, so it may approve a version without this. */
    private static final String BY_LEVEL = "byLevel";

    /** @param newerFields by the JSON pointer of the object that they belong to */
    private record Details(
            @Nullable Integer warningType, List<CancelRequest.Part> cancelledParts, JsonNode newerFields) {}

    private final Sql sql;

    ApprovalRepository(Sql sql) {
        this.sql = sql;
    }

    static String toJson(Approval approval, int lastVersion) {
        ObjectNode json = Json.MAPPER.valueToTree(approval);
        json.path("messages")
                .forEach(message -> ((ObjectNode) message).remove(List.of("warningType", "warningTypeName")));
        json.at("/request/texts").forEach(text -> ((ObjectNode) text).remove(BY_LEVEL));
        if (!takeNewerFields(json).isEmpty()
                || !approval.cancelledParts().isEmpty()
                || (approval.isPending() && approval.version() < lastVersion)) {
            json.put("fingerprint", HAS_DETAILS + approval.fingerprint());
        }
        return json.toString();
    }

    private static ObjectNode takeNewerFields(JsonNode approval) {
        ObjectNode taken = Json.MAPPER.createObjectNode();
        Stream<String> texts = Stream.of("/messages", "/request/texts")
                .flatMap(list -> IntStream.range(0, approval.at(list).size()).mapToObj(i -> list + "/" + i));
        Stream.concat(Stream.of(""), texts).forEach(pointer -> {
            ObjectNode object = (ObjectNode) approval.at(pointer);
            Stream.concat(NEWER_FIELDS.stream(), Stream.of(BY_LEVEL))
                    .filter(object::has)
                    .forEach(field -> taken.withObjectProperty(pointer).set(field, object.remove(field)));
        });
        return taken;
    }

    /** An ETWS warning has one message, and so one Warning Type. */
    void saveDetails(UUID warning, Approval approval) {
        Integer type = approval.messages().get(0).warningType();
        ObjectNode newerFields = takeNewerFields(Json.MAPPER.valueToTree(approval));
        if (type != null || !approval.cancelledParts().isEmpty() || !newerFields.isEmpty()) {
            sql.write(
                    "INSERT INTO approval_details VALUES (?, ?, ?, ?, ?) ON CONFLICT (warning_id, version)"
                            + " DO UPDATE SET cancelled_parts = excluded.cancelled_parts",
                    warning,
                    approval.version(),
                    type,
                    StoredForm.of(approval.cancelledParts()),
                    newerFields.toString());
        }
    }

    Approval read(UUID warning, String stored) {
        ObjectNode json = (ObjectNode) Json.MAPPER.readTree(stored);
        String fingerprint = json.path("fingerprint").asString();
        JsonNode message = json.path("messages").path(0);
        if (!fingerprint.startsWith(HAS_DETAILS)
                && !message.has("etws")
                && !json.path("request").isObject()) {
            return Json.MAPPER.treeToValue(json, Approval.class);
        }
        Details details = details(warning, json.path("version").asInt())
                .orElseGet(() -> new Details(typeAskedFor(json), List.of(), Json.MAPPER.createObjectNode()));
        if (details.warningType() != null) {
            WarningType type = new WarningType(details.warningType(), new EtwsFlags(false, false));
            ((ObjectNode) message).put("warningType", type.type()).put("warningTypeName", type.name());
        }
        // A version that has been decided on no longer has its request.
        details.newerFields().forEachEntry((pointer, fields) -> {
            if (json.at(pointer) instanceof ObjectNode text) {
                text.setAll((ObjectNode) fields);
            }
        });
        json.put("fingerprint", fingerprint.replace(HAS_DETAILS, ""));
        return Json.MAPPER.treeToValue(json, Approval.class).withCancelled(details.cancelledParts());
    }

    private Optional<Details> details(UUID warning, int version) {
        return sql
                .query(
                        "SELECT warning_type, cancelled_parts, newer_fields FROM approval_details WHERE warning_id = ? AND version = ?",
                        row -> new Details(
                                row.getObject(1, Integer.class),
                                StoredForm.parts(row.getBytes(2)),
                                Json.MAPPER.readTree(row.getString(3))),
                        warning,
                        version)
                .stream()
                .findFirst();
    }

    /** The earlier release kept no Warning Type, but while a version is pending its request tells it. */
    private static @Nullable Integer typeAskedFor(JsonNode approval) {
        JsonNode asked = approval.at("/request/etws/warningType");
        if (asked.isNumber() || !approval.path("request").isObject()) {
            return asked.isNumber() ? asked.asInt() : null;
        }
        MessageKey key =
                MessageKey.of(approval.at("/messages/0/messageIdentifier").asInt(), 0);
        return WarningType.of(key).map(WarningType::type).orElse(null);
    }
}
