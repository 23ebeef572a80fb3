package org.cellbroadcast.cbs;

/** The two instructions to the handset that ETWS keeps in the top bits of the message code. */
public record EtwsFlags(boolean userAlert, boolean popup) {
    /** What the flags leave of the message code. */
    public static final int FREE_CODES = 256;

    public static EtwsFlags of(SerialNumber serial) {
        return new EtwsFlags((serial.value() & 0x2000) != 0, (serial.value() & 0x1000) != 0);
    }

    public int codeBits() {
        return (userAlert ? 0x200 : 0) | (popup ? 0x100 : 0);
    }
}
