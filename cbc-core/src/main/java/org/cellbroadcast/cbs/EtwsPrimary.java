package org.cellbroadcast.cbs;

import java.nio.ByteBuffer;

/** An ETWS primary notification on the air. Handsets ignore its last 50 octets, which are sent as zeros. */
public record EtwsPrimary(MessageKey key, WarningType type) {
    private static final int SIZE = 56;
    private static final int USED = 6;

    public enum Layout {
        /** TS 23.041 9.4.1.3.2: serial number first. */
        GSM(2, 0),
        /** 9.4.3.3.2, and NG-RAN by 9.4.4: identifier first. */
        EUTRAN(0, 2);

        private final int identifierAt;
        private final int serialAt;

        Layout(int identifierAt, int serialAt) {
            this.identifierAt = identifierAt;
            this.serialAt = serialAt;
        }
    }

    public Octets encode(Layout layout) {
        return Octets.of(ByteBuffer.allocate(SIZE)
                .putShort(layout.identifierAt, (short) key.identifier().value())
                .putShort(layout.serialAt, (short) key.serial().value())
                .putShort(4, (short) type.encode())
                .array());
    }

    public static EtwsPrimary decode(Octets octets, Layout layout) {
        if (octets.length() < USED || octets.length() > SIZE) {
            throw new IllegalArgumentException(
                    "a primary notification has " + USED + " to " + SIZE + " octets, not " + octets.length());
        }
        return new EtwsPrimary(
                MessageKey.of(octets.uint16At(layout.identifierAt), octets.uint16At(layout.serialAt)),
                WarningType.decode(octets.uint16At(4)));
    }
}
