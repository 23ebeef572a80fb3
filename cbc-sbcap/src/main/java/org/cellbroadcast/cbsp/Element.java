package org.cellbroadcast.cbsp;

import static java.util.stream.Collectors.toSet;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.cellbroadcast.cbs.Page;
import tools.jackson.core.type.TypeReference;

/** The information elements of CBSP (TS 48.049 8.2). Most have no length, so an unknown one hides the rest of its message. */
public record Element<T>(
        int id, String name, TypeReference<T> type, BiConsumer<ByteBuf, T> writer, Function<ByteBuf, T> reader) {
    /** The Message Content of one page: its used length, and always 82 octets in hex. */
    public record PageContent(int length, String hex) {}

    /**
     * An entry of the Number of Broadcasts Completed List. The info is 0 for valid, 1 for overflow, 2 for undefined.
     */
    public record Counted(CellRef cell, int broadcasts, int info) {}

    public record Failed(CellRef cell, int cause) {}

    /** An entry of the Radio Resource Loading List. Both loads are percentages. */
    public record Loading(CellRef cell, int scheduled, int background) {}

    public static final Element<PageContent> CONTENT = new Element<>(
            0x01,
            "messageContent",
            new TypeReference<>() {},
            (out, page) -> writeHex(write(out, page.length(), 1), page.hex(), Page.SIZE),
            in -> new PageContent(in.readUnsignedByte(), ByteBufUtil.hexDump(in.readSlice(Page.SIZE))));
    public static final Element<Integer> OLD_SERIAL = number(0x02, "oldSerialNumber", 2);
    public static final Element<Integer> NEW_SERIAL = number(0x03, "newSerialNumber", 2);
    public static final Element<List<CellRef>> CELLS =
            list(0x04, "cellList", new TypeReference<>() {}, cell -> cell, (out, cell) -> {}, (cell, in) -> cell);
    public static final Element<Integer> CATEGORY = number(0x05, "category", 1);

    /** The Repetition Period as its two raw octets, since BSCs read them in two ways; see {@link RepetitionCoding}. */
    public static final Element<Integer> REPETITION_PERIOD = number(0x06, "repetitionPeriod", 2);

    public static final Element<Integer> BROADCASTS_REQUESTED = number(0x07, "numberOfBroadcastsRequested", 2);
    public static final Element<List<Counted>> COMPLETED = list(
            0x08,
            "numberOfBroadcastsCompletedList",
            new TypeReference<>() {},
            Counted::cell,
            (out, item) -> write(write(out, item.broadcasts(), 2), item.info(), 1),
            (cell, in) -> new Counted(cell, in.readUnsignedShort(), in.readUnsignedByte() & 0xF));
    public static final Element<List<Failed>> FAILURES = new Element<>(
            0x09,
            "failureList",
            new TypeReference<>() {},
            (out, items) -> sized(
                    out,
                    () -> items.forEach(item -> {
                        item.cell().writeTo(out.writeByte(item.cell().kind().code));
                        write(out, item.cause(), 1);
                    })),
            in -> failures(in.readSlice(in.readUnsignedShort())));
    public static final Element<List<Loading>> LOADING = list(
            0x0A,
            "radioResourceLoadingList",
            new TypeReference<>() {},
            Loading::cell,
            (out, item) -> write(write(out, item.scheduled(), 1), item.background(), 1),
            (cell, in) -> new Loading(cell, in.readUnsignedByte(), in.readUnsignedByte()));
    public static final Element<Integer> CAUSE = number(0x0B, "cause", 1);
    public static final Element<Integer> DATA_CODING_SCHEME = number(0x0C, "dataCodingScheme", 1);

    /** The Recovery Indication: 0 is "data available" and 1 is "data lost", the reverse of SABP. */
    public static final Element<Integer> RECOVERY = number(0x0D, "recoveryIndication", 1);

    public static final Element<Integer> MESSAGE_IDENTIFIER = number(0x0E, "messageIdentifier", 2);
    public static final Element<Integer> EMERGENCY = number(0x0F, "emergencyIndicator", 1);
    public static final Element<Integer> WARNING_TYPE = number(0x10, "warningType", 2);
    public static final Element<String> SECURITY_INFORMATION = new Element<>(
            0x11,
            "warningSecurityInformation",
            new TypeReference<>() {},
            (out, hex) -> writeHex(out, hex, 50),
            in -> ByteBufUtil.hexDump(in.readSlice(50)));
    public static final Element<Integer> CHANNEL = number(0x12, "channelIndicator", 1);
    public static final Element<Integer> PAGES = number(0x13, "numberOfPages", 1);
    public static final Element<Integer> SCHEDULE_PERIOD = number(0x14, "schedulePeriod", 1);
    public static final Element<Integer> RESERVED_SLOTS = number(0x15, "numberOfReservedSlots", 1);
    public static final Element<Integer> BROADCAST_TYPE = number(0x16, "broadcastMessageType", 1);
    public static final Element<Integer> WARNING_PERIOD = number(0x17, "warningPeriod", 1);
    public static final Element<Integer> KEEP_ALIVE_PERIOD = number(0x18, "keepAliveRepetitionPeriod", 1);

    static final List<Element<?>> ALL = List.of(
            CONTENT,
            OLD_SERIAL,
            NEW_SERIAL,
            CELLS,
            CATEGORY,
            REPETITION_PERIOD,
            BROADCASTS_REQUESTED,
            COMPLETED,
            FAILURES,
            LOADING,
            CAUSE,
            DATA_CODING_SCHEME,
            RECOVERY,
            MESSAGE_IDENTIFIER,
            EMERGENCY,
            WARNING_TYPE,
            SECURITY_INFORMATION,
            CHANNEL,
            PAGES,
            SCHEDULE_PERIOD,
            RESERVED_SLOTS,
            BROADCAST_TYPE,
            WARNING_PERIOD,
            KEEP_ALIVE_PERIOD);

    static ByteBuf write(ByteBuf out, int value, int octets) {
        if (value >>> (8 * octets) != 0) {
            throw new IllegalArgumentException(value + " does not fit " + 8 * octets + " bits");
        }
        return octets == 1 ? out.writeByte(value) : out.writeShort(value);
    }

    private static void writeHex(ByteBuf out, String hex, int octets) {
        if (hex.length() != 2 * octets) {
            throw new IllegalArgumentException("expected " + octets + " octets in hex");
        }
        out.writeBytes(HexFormat.of().parseHex(hex));
    }

    private static Element<Integer> number(int id, String name, int octets) {
        return new Element<>(
                id,
                name,
                new TypeReference<>() {},
                (out, value) -> write(out, value, octets),
                in -> octets == 1 ? in.readUnsignedByte() : in.readUnsignedShort());
    }

    /** Defines a list whose cells share one discriminator. "All cells" has no items, and is read as a list of one. */
    private static <T> Element<List<T>> list(
            int id,
            String name,
            TypeReference<List<T>> type,
            Function<T, CellRef> cellOf,
            BiConsumer<ByteBuf, T> rest,
            BiFunction<CellRef, ByteBuf, T> item) {
        return new Element<>(
                id,
                name,
                type,
                (out, items) -> sized(out, () -> {
                    Set<CellRef.Kind> kinds =
                            items.stream().map(it -> cellOf.apply(it).kind()).collect(toSet());
                    if (kinds.size() > 1) {
                        throw new IllegalArgumentException("the cells of a list are of one kind");
                    }
                    out.writeByte(kinds.stream().findFirst().orElse(CellRef.Kind.CGI).code);
                    items.forEach(it -> {
                        cellOf.apply(it).writeTo(out);
                        rest.accept(out, it);
                    });
                }),
                whole -> {
                    ByteBuf in = whole.readSlice(whole.readUnsignedShort());
                    CellRef.Kind kind = CellRef.Kind.of(in.readUnsignedByte());
                    if (kind == CellRef.Kind.ALL && id == 0x04) {
                        return List.of(item.apply(CellRef.read(kind, in), in));
                    }
                    List<T> items = new ArrayList<>();
                    while (in.isReadable()) {
                        items.add(item.apply(CellRef.read(kind, in), in));
                    }
                    return items;
                });
    }

    private static void sized(ByteBuf out, Runnable content) {
        int start = out.writerIndex();
        out.writeShort(0);
        content.run();
        int end = out.writerIndex();
        write(out.writerIndex(start), end - start - 2, 2).writerIndex(end);
    }

    /** Some BSCs put a spare octet after the kind "all cells", and some do not. */
    private static List<Failed> failures(ByteBuf in) {
        List<Failed> items = new ArrayList<>();
        while (in.isReadable()) {
            CellRef cell = CellRef.read(CellRef.Kind.of(in.readUnsignedByte()), in);
            in.skipBytes(cell.kind() == CellRef.Kind.ALL && in.readableBytes() == 2 ? 1 : 0);
            items.add(new Failed(cell, in.readUnsignedByte()));
        }
        return items;
    }
}
