package org.cellbroadcast.aper;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.cellbroadcast.cbs.Octets;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The messages of one protocol, and the reading of its PDUs. */
public record Protocol(List<MessageType> messages) {

    /**
     * Reads one PDU. Procedures and IEs that are not understood are no error here; see {@link Review}.
     *
     * @throws UnreadablePdu if the octets are not valid PER
     */
    public Pdu decode(Octets octets) {
        return decode(octets, false);
    }

    /** With {@code keepMalformed}, an IE that is not valid PER is kept as octets, like one that is not understood. */
    Pdu decode(Octets octets, boolean keepMalformed) {
        Header header = null;
        try {
            PerReader in = new PerReader(octets.toArray());
            header = Header.TYPE.reader().apply(in);
            PerReader body = new PerReader(in.openType());
            in.expectEnd();
            Optional<MessageType> type = typeOf(header);
            return type.isPresent()
                    ? read(body, header, type.get(), keepMalformed)
                    : new Pdu(header, null, List.of(), List.of());
        } catch (UnreadablePdu e) {
            throw e;
        } catch (PerException e) {
            throw new UnreadablePdu(String.valueOf(e.getMessage()), header, List.of());
        }
    }

    private static Pdu read(PerReader body, Header header, MessageType type, boolean keepMalformed) {
        boolean additions = body.bit();
        boolean extended = type.hasContainer() && body.bit();
        List<Field.Raw> ies = Field.Raw.IES.reader().apply(body);
        List<Field.Raw> extensions = extended ? Field.Raw.EXTENSIONS.reader().apply(body) : List.of();
        if (additions) {
            body.skipAdditions();
        }
        body.expectEnd();
        Function<Field.Raw, Field> decoder = raw -> type.slotOf(raw.id())
                .map(slot -> read(raw, slot.ie(), header, keepMalformed))
                .orElse(raw);
        return new Pdu(
                header,
                type,
                ies.stream().map(decoder).toList(),
                extensions.stream().map(decoder).toList());
    }

    private static <T> Field read(Field.Raw raw, Ie<T> ie, Header header, boolean keepMalformed) {
        try {
            return new Field.Known<>(
                    ie, raw.criticality(), ie.type().decode(raw.octets().toArray()));
        } catch (PerException.NotUnderstood e) {
            return raw;
        } catch (PerException e) {
            if (keepMalformed) {
                return raw;
            }
            throw new UnreadablePdu(
                    ie.name() + ": " + e.getMessage(),
                    header,
                    List.of(new Diagnostics.Item(raw.criticality(), raw.id(), false)));
        }
    }

    /** The inverse of {@link Pdu#toJson()}. The names of the message and its IEs are only for people. */
    public Pdu fromJson(JsonNode json) {
        Asn.expect(json.isObject(), "an object", json);
        ObjectNode envelope = Asn.JSON.objectNode().setAll((ObjectNode) json);
        Header header =
                Header.TYPE.fromJson().apply(envelope.remove(List.of("message", "protocolIEs", "protocolExtensions")));
        MessageType type = typeOf(header)
                .orElseThrow(() ->
                        new IllegalArgumentException("procedure " + header.procedureCode() + " has no such message"));
        List<Field> extensions =
                json.has("protocolExtensions") ? fields(json.get("protocolExtensions"), type) : List.of();
        Asn.expect(extensions.isEmpty() || type.hasContainer(), "no protocolExtensions", json);
        return new Pdu(header, type, fields(json.path("protocolIEs"), type), extensions);
    }

    private static List<Field> fields(JsonNode array, MessageType type) {
        Asn.expect(array.isArray(), "an array of IEs", array);
        return array.valueStream()
                .map(json -> {
                    if (json.has("raw")) {
                        return Field.Raw.TYPE.fromJson().apply(json);
                    }
                    int id = Types.integer(0, 0xFFFF).fromJson().apply(json.path("id"));
                    MessageType.Slot slot = type.slotOf(id)
                            .orElseThrow(() -> new IllegalArgumentException(
                                    type.name() + " has no IE " + id + "; give it as raw"));
                    return field(json, slot.ie());
                })
                .toList();
    }

    static <T> Field field(JsonNode json, Ie<T> ie) {
        try {
            Field field = new Field.Known<>(
                    ie,
                    Criticality.TYPE.fromJson().apply(json.path("criticality")),
                    ie.type().fromJson().apply(json.path("value")));
            // Sizes are checked on encoding; this way the error names the IE.
            field.encoded();
            return field;
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(ie.name() + ": " + e.getMessage(), e);
        }
    }

    private Optional<MessageType> typeOf(Header header) {
        return messages.stream()
                .filter(type -> type.header().kind() == header.kind()
                        && type.header().procedureCode() == header.procedureCode())
                .findFirst();
    }
}
