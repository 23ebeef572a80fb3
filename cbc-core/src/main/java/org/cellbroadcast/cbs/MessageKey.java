package org.cellbroadcast.cbs;

/** What identifies a message to nodes and handsets. With a cell it makes a message reference (TS 23.041 9.2.1). */
public record MessageKey(MessageIdentifier identifier, SerialNumber serial) {
    public static MessageKey of(int identifier, int serial) {
        return new MessageKey(new MessageIdentifier(identifier), new SerialNumber(serial));
    }

    /** Whether the two differ at most in their update numbers. */
    public boolean isUpdateOf(MessageKey other) {
        return identifier.equals(other.identifier)
                && serial.value() / SerialNumber.UPDATE_NUMBERS == other.serial.value() / SerialNumber.UPDATE_NUMBERS;
    }

    @Override
    public String toString() {
        return "MI " + identifier + " SN " + serial;
    }
}
