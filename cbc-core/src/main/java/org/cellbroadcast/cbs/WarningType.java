package org.cellbroadcast.cbs;

import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** The content of an ETWS primary notification (TS 23.041 9.3.24): a type of 7 bits and the flags. */
public record WarningType(int type, EtwsFlags flags) {
    public static final int TEST = 3;

    private static final List<String> NAMES = List.of("earthquake", "tsunami", "earthquake-tsunami", "test", "other");

    public WarningType {
        Objects.checkIndex(type, 128);
    }

    /** Always derived, because handsets read a secondary notification's type and flags from its MI and SN. */
    public static Optional<WarningType> of(MessageKey key) {
        if (!key.identifier().isEtws()) {
            return Optional.empty();
        }
        int type = switch (key.identifier().value()) {
            case 4352, 4413 -> 0;
            case 4353 -> 1;
            case 4354 -> 2;
            case 4355, 4422 -> TEST;
            default -> 4;
        };
        return Optional.of(new WarningType(type, EtwsFlags.of(key.serial())));
    }

    public static WarningType decode(int value) {
        return new WarningType(value >> 9, new EtwsFlags((value & 0x100) != 0, (value & 0x80) != 0));
    }

    public int encode() {
        return type << 9 | flags.codeBits() >> 1;
    }

    public String name() {
        return type < NAMES.size() ? NAMES.get(type) : "reserved";
    }
}
