package org.cellbroadcast.area;

import java.util.List;

/**
 * The layout of {@link Target#key()}, from the top: kind (2 bits), technology (2), PLMN (21), number (36). Keys are
 * stored, so the layout is fixed. They sort cells first, and the cells of one radio node next to each other.
 */
final class Keys {
    static final int CELL = 0;
    static final int TRACKING_AREA = 1;
    static final int EMERGENCY_AREA = 2;
    static final int WHOLE_NETWORK = 3;

    private static final List<Technology> TECHNOLOGIES = List.of(Technology.values());

    private record Network(int packed, Plmn plmn) {}

    /** The last PLMN unpacked, since the cells of a list repeat it. A record is safe to share without a lock. */
    private static Network lastNetwork = new Network(0, Plmn.unpack(0));

    private Keys() {}

    static long pack(int kind, Technology technology, Plmn plmn, long number) {
        return first(kind) | (long) TECHNOLOGIES.indexOf(technology) << 57 | (long) lastPacked(plmn) << 36 | number;
    }

    private static int lastPacked(Plmn plmn) {
        Network last = lastNetwork;
        return last.plmn.equals(plmn) ? last.packed : plmn.packed();
    }

    static long first(int kind) {
        return (long) kind << 59;
    }

    static int kind(long key) {
        return (int) (key >>> 59);
    }

    static Technology technology(long key) {
        return TECHNOLOGIES.get((int) (key >>> 57) & 3);
    }

    /** The first key of the next technology or kind. */
    static long afterTechnologyOf(long key) {
        return ((key >>> 57) + 1) << 57;
    }

    static long afterNetworkOf(long key) {
        return ((key >>> 36) + 1) << 36;
    }

    static Plmn plmn(long key) {
        int packed = (int) (key >>> 36) & 0x1F_FFFF;
        Network last = lastNetwork;
        if (last.packed != packed) {
            last = new Network(packed, Plmn.unpack(packed));
            lastNetwork = last;
        }
        return last.plmn;
    }

    static long number(long key) {
        return key & 0xF_FFFF_FFFFL;
    }

    static long checked(String name, long value, int bits) {
        if (value < 0 || value >> bits != 0) {
            throw new IllegalArgumentException(name + " " + value + " is outside 0-" + ((1L << bits) - 1));
        }
        return value;
    }

    static boolean isDecimal(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < '0' || text.charAt(i) > '9') {
                return false;
            }
        }
        return !text.isEmpty();
    }
}
