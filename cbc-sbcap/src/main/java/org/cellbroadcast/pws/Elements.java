package org.cellbroadcast.pws;

import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Predicate;
import org.cellbroadcast.aper.Asn;
import org.cellbroadcast.aper.Types;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.EmergencyArea;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.cbs.DataCodingScheme;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.cbs.SerialNumber;

/** ASN.1 types that SBc-AP, NGAP and SABP define alike. */
public final class Elements {
    /** The digits go in plain sequence, as in TS 36.413 9.2.3.8. NAS moves the third digit of the MNC; this does not. */
    public static final Asn<Plmn> PLMN =
            Types.octetNumber(3).map(Elements::plmn, Elements::tbcd).shownAs(Plmn::toString, Plmn::parse);

    public static final Asn<EmergencyArea> EAI = Types.octetNumber(3).map(EmergencyArea::new, EmergencyArea::id);
    public static final Asn<MessageIdentifier> MESSAGE_IDENTIFIER =
            bits(16).map(MessageIdentifier::new, MessageIdentifier::value);
    public static final Asn<SerialNumber> SERIAL_NUMBER = bits(16).map(SerialNumber::new, SerialNumber::value);
    public static final Asn<DataCodingScheme> DATA_CODING_SCHEME =
            bits(8).map(DataCodingScheme::new, DataCodingScheme::value);

    private record Coded(Plmn plmn, int tbcd) {}

    /** The last PLMN converted, since the cells of a list repeat it. A record is safe to share without a lock. */
    private static Coded last = new Coded(new Plmn("000", "00"), 0x00F000);

    private Elements() {}

    /**
     * Gives an E-UTRAN CGI or NR CGI type a direct encoder, for a cell identity of {@code bits} bits. It is four times
     * as quick as the generic one, and a warning may have half a million cells.
     */
    public static Asn<CellId> quickly(int bits, Asn<CellId> type) {
        return new Asn<>(
                (out, cell) -> {
                    out.bits(0, 2);
                    out.align();
                    out.bits(tbcd(cell.plmn()), 24);
                    out.bits(cell.number(), bits);
                },
                type.reader(),
                type.toJson(),
                type.fromJson());
    }

    /** The id of a radio node, of a fixed size. */
    public static Asn<Types.Bits> nodeId(int size) {
        return Types.bits(size).map(value -> new Types.Bits(size, value), Types.Bits::value);
    }

    public static <T extends Target> Asn<Target> target(Asn<T> type, Class<T> kind) {
        return type.map(target -> target, kind::cast);
    }

    @SuppressWarnings("unchecked") // Its writer checks each item.
    public static <T extends Target> Asn<List<Target>> targets(Asn<T> type, int max) {
        return Types.listOf(type, 1, max).map(Collections::unmodifiableList, list -> (List<T>) list);
    }

    /** Tests whether a list is of the given kind of target. Lists are never mixed, so the first item decides. */
    public static Predicate<List<Target>> holds(Class<? extends Target> kind) {
        return list -> list.isEmpty() || kind.isInstance(list.get(0));
    }

    public static boolean areCellsOf(Technology technology, List<? extends Target> list) {
        return list.stream().allMatch(target -> target instanceof CellId cell && cell.technology() == technology);
    }

    private static Asn<Integer> bits(int size) {
        return Types.bits(size).map(Long::intValue, Integer::longValue);
    }

    private static Plmn plmn(int tbcd) {
        Coded known = last;
        if (known.tbcd != tbcd) {
            String digits = HexFormat.of().toHexDigits(swapNibbles(tbcd), 6);
            known = new Coded(
                    new Plmn(digits.substring(0, 3), digits.substring(digits.charAt(3) == 'f' ? 4 : 3)), tbcd);
            last = known;
        }
        return known.plmn;
    }

    private static int tbcd(Plmn plmn) {
        Coded known = last;
        if (!known.plmn.equals(plmn)) {
            int mnc = HexFormat.fromHexDigits(plmn.mnc()) | (plmn.mnc().length() == 2 ? 0xF00 : 0);
            known = new Coded(plmn, swapNibbles(HexFormat.fromHexDigits(plmn.mcc()) << 12 | mnc));
            last = known;
        }
        return known.tbcd;
    }

    private static int swapNibbles(int octets) {
        return (octets & 0x0F0F0F) << 4 | (octets & 0xF0F0F0) >> 4;
    }
}
