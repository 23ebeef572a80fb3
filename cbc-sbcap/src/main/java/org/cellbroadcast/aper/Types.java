package org.cellbroadcast.aper;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.function.IntConsumer;
import org.cellbroadcast.cbs.Octets;

/** The simple ASN.1 types, and lists. */
public final class Types {
    /** {@code ENUMERATED {true}}, which takes no bits. "False" is said by leaving the IE out. */
    public static final Asn<Boolean> FLAG = enumerated(false, List.of(true), List.of("true"));

    /** A BIT STRING of variable size, as a number. */
    public record Bits(int size, long value) {}

    private Types() {}

    public static Asn<Integer> integer(int min, int max) {
        return new Asn<>(
                (out, value) -> out.number(value, min, max),
                in -> (int) in.number(min, max),
                Asn.JSON::numberNode,
                json -> {
                    long value = Asn.number(json);
                    Asn.expect(value >= min && value <= max, min + ".." + max, json);
                    return (int) value;
                });
    }

    public static <T> Asn<T> enumerated(boolean extensible, List<T> values, List<String> names) {
        return new Asn<>(
                (out, value) -> {
                    out.bits(0, extensible ? 1 : 0);
                    out.number(values.indexOf(value), 0, values.size() - 1);
                },
                in -> {
                    if (extensible && in.bit()) {
                        throw new PerException.NotUnderstood("enumerated addition " + in.smallNumber());
                    }
                    return values.get((int) in.number(0, values.size() - 1));
                },
                value -> Asn.JSON.stringNode(names.get(values.indexOf(value))),
                json -> {
                    Asn.expect(names.contains(Asn.text(json)), "one of " + names, json);
                    return values.get(names.indexOf(json.asString()));
                });
    }

    /** A BIT STRING of fixed size, as a number. It is aligned when longer than 16 bits (X.691 16.9, 16.10). */
    public static Asn<Long> bits(int size) {
        return new Asn<>(
                (out, value) -> {
                    if (size > 16) {
                        out.align();
                    }
                    out.bits(fitting(value, size), size);
                },
                in -> {
                    if (size > 16) {
                        in.align();
                    }
                    return in.bits(size);
                },
                Asn.JSON::numberNode,
                json -> fitting(Asn.number(json), size));
    }

    public static Asn<Bits> bits(int min, int max) {
        Asn<Integer> sizes = integer(min, max);
        return new Asn<>(
                (out, bits) -> {
                    out.number(bits.size(), min, max);
                    out.align();
                    out.bits(fitting(bits.value(), bits.size()), bits.size());
                },
                in -> {
                    int size = (int) in.number(min, max);
                    in.align();
                    return new Bits(size, in.bits(size));
                },
                bits -> Asn.JSON.objectNode().put("bits", bits.size()).put("value", bits.value()),
                json -> new Bits(sizes.fromJson().apply(json.path("bits")), Asn.number(json.path("value"))));
    }

    /** A string whose size constraint has an extension marker. Only the root size is understood. */
    public static <T> Asn<T> withExtensibleSize(Asn<T> type) {
        return new Asn<>(
                (out, value) -> {
                    out.bit(false);
                    type.writer().accept(out, value);
                },
                in -> {
                    if (in.bit()) {
                        throw new PerException.NotUnderstood("a size beyond the root");
                    }
                    return type.reader().apply(in);
                },
                type.toJson(),
                type.fromJson());
    }

    /** An OCTET STRING of up to three octets, as a number. It is encoded like so many bits, and shown in hex. */
    public static Asn<Integer> octetNumber(int size) {
        return bits(8 * size)
                .map(Long::intValue, Integer::longValue)
                .shownAs(value -> HexFormat.of().toHexDigits(value, 2 * size), hex -> {
                    if (hex.length() != 2 * size) {
                        throw new IllegalArgumentException("expected " + 2 * size + " hex digits");
                    }
                    return HexFormat.fromHexDigits(hex);
                });
    }

    /** An OCTET STRING that is aligned: of variable size, or of a fixed size above two. */
    public static Asn<Octets> octets(int min, int max) {
        return new Asn<>(
                (out, value) -> {
                    out.number(value.length(), min, max);
                    out.alignedOctets(value.toArray(), 0, value.length());
                },
                in -> Octets.of(in.alignedOctets((int) in.number(min, max))),
                value -> Asn.JSON.stringNode(value.toString()),
                json -> Octets.fromHex(Asn.text(json)));
    }

    /** A BIT STRING of variable size that holds whole octets. */
    public static Asn<Octets> octetsAsBits(int min, int max) {
        return new Asn<>(
                (out, value) -> {
                    out.number(8L * value.length(), min, max);
                    out.alignedOctets(value.toArray(), 0, value.length());
                },
                in -> {
                    int bits = (int) in.number(min, max);
                    if (bits % 8 != 0) {
                        throw new PerException.NotUnderstood(bits + " bits are no whole octets");
                    }
                    return Octets.of(in.alignedOctets(bits / 8));
                },
                value -> Asn.JSON.objectNode().put("bits", 8 * value.length()).put("hex", value.toString()),
                json -> Octets.fromHex(Asn.text(json.path("hex"))));
    }

    /** A SEQUENCE OF. Only one whose upper bound is 64K or more is sent in fragments (X.691 20.6). */
    public static <T> Asn<List<T>> listOf(Asn<T> item, int min, int max) {
        boolean fragments = max > 0xFFFF;
        return new Asn<>(
                (out, list) -> {
                    if (list.size() < min || list.size() > max) {
                        throw new IllegalArgumentException(wrongSize(list, min, max));
                    }
                    PerWriter.Units items = (from, count) -> {
                        for (int i = from; i < from + count; i++) {
                            item.writer().accept(out, list.get(i));
                        }
                    };
                    if (fragments) {
                        out.fragmented(list.size(), items);
                    } else {
                        out.number(list.size(), min, max);
                        items.write(0, list.size());
                    }
                },
                in -> {
                    List<T> list = new ArrayList<>();
                    IntConsumer items = count -> {
                        for (int i = 0; i < count; i++) {
                            list.add(item.reader().apply(in));
                        }
                    };
                    if (fragments) {
                        in.fragmented(items);
                    } else {
                        items.accept((int) in.number(min, max));
                    }
                    if (list.size() < min || list.size() > max) {
                        throw new PerException(wrongSize(list, min, max));
                    }
                    return Collections.unmodifiableList(list);
                },
                list -> Asn.JSON
                        .arrayNode()
                        .addAll(list.stream().map(item.toJson()).toList()),
                json -> {
                    Asn.expect(json.isArray(), "an array", json);
                    return json.valueStream().map(item.fromJson()).toList();
                });
    }

    private static String wrongSize(List<?> list, int min, int max) {
        return "a list of " + list.size() + " items, where " + min + " to " + max + " are allowed";
    }

    private static long fitting(long value, int bits) {
        if (value >>> bits != 0) {
            throw new IllegalArgumentException(value + " does not fit " + bits + " bits");
        }
        return value;
    }
}
