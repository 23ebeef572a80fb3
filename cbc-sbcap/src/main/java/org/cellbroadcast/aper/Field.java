package org.cellbroadcast.aper;

import java.util.List;
import java.util.Optional;
import java.util.function.LongFunction;
import org.cellbroadcast.cbs.Octets;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** An IE in a message. */
public sealed interface Field {
    int id();

    Criticality criticality();

    Raw encoded();

    JsonNode toJson();

    /** A field of a container that may hold these IEs. Any other is kept as octets. */
    static Asn<Field> oneOf(List<Ie<?>> ies) {
        LongFunction<Optional<Ie<?>>> find =
                id -> ies.stream().filter(ie -> ie.id() == id).findFirst();
        return new Asn<>(
                (out, field) -> Raw.TYPE.writer().accept(out, field.encoded()),
                in -> {
                    Raw raw = Raw.TYPE.reader().apply(in);
                    return find.apply(raw.id()).<Field>map(raw::as).orElse(raw);
                },
                Field::toJson,
                json -> find.apply(Asn.number(json.path("id")))
                        .map(ie -> Protocol.field(json, ie))
                        .orElseGet(() -> Raw.TYPE.fromJson().apply(json)));
    }

    record Known<T>(Ie<T> ie, Criticality criticality, T value) implements Field {
        @Override
        public int id() {
            return ie.id();
        }

        @Override
        public Raw encoded() {
            return new Raw(id(), criticality, Octets.of(ie.type().encode(value)));
        }

        @Override
        public JsonNode toJson() {
            ObjectNode json = Asn.JSON.objectNode().put("id", id()).put("name", ie.name());
            json.set("criticality", Criticality.TYPE.toJson().apply(criticality));
            return json.set("value", ie.type().toJson().apply(value));
        }
    }

    /** An IE as octets. In a decoded message it is one that was not understood. */
    record Raw(int id, Criticality criticality, Octets octets) implements Field {
        static final Asn<Octets> OPEN_TYPE = new Asn<>(
                (out, value) -> out.openType(value.toArray()),
                in -> Octets.of(in.openType()),
                value -> Asn.JSON.stringNode(value.toString()),
                json -> Octets.fromHex(Asn.text(json)));
        static final Asn<Raw> TYPE = Sequence.PLAIN.of(
                Component.of("id", Types.integer(0, 0xFFFF), Raw::id),
                Component.of("criticality", Criticality.TYPE, Raw::criticality),
                Component.of("raw", OPEN_TYPE, Raw::octets),
                Raw::new);
        static final Asn<List<Raw>> IES = Types.listOf(TYPE, 0, 0xFFFF);
        static final Asn<List<Raw>> EXTENSIONS = Types.listOf(TYPE, 1, 0xFFFF);

        private <T> Known<T> as(Ie<T> ie) {
            return new Known<>(ie, criticality, ie.type().decode(octets.toArray()));
        }

        @Override
        public Raw encoded() {
            return this;
        }

        @Override
        public JsonNode toJson() {
            return TYPE.toJson().apply(this);
        }
    }
}
