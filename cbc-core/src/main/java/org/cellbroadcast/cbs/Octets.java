package org.cellbroadcast.cbs;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An immutable string of octets. */
public final class Octets {
    private final byte[] bytes;

    private Octets(byte[] bytes) {
        this.bytes = bytes;
    }

    public static Octets of(byte[] bytes) {
        return new Octets(bytes.clone());
    }

    /** Reads hex in either case. White space, colons and a leading 0x, as dump tools print them, are passed over. */
    public static Octets fromHex(String hex) {
        String digits = hex.replaceAll("[\\s:\\uFEFF]", "").replaceFirst("^0[xX]", "");
        if (digits.length() % 2 != 0 || !digits.chars().allMatch(HexFormat::isHexDigit)) {
            throw new IllegalArgumentException("not hex: expected pairs of the digits 0-9 and a-f");
        }
        return new Octets(HexFormat.of().parseHex(digits));
    }

    public int length() {
        return bytes.length;
    }

    /** The unsigned value of one octet. */
    public int at(int index) {
        return bytes[index] & 0xFF;
    }

    /** The unsigned value of two octets, high one first. */
    public int uint16At(int index) {
        return at(index) << 8 | at(index + 1);
    }

    public Octets slice(int from, int to) {
        Objects.checkFromToIndex(from, to, bytes.length);
        return new Octets(Arrays.copyOfRange(bytes, from, to));
    }

    public byte[] toArray() {
        return bytes.clone();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Octets that && Arrays.equals(bytes, that.bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }

    /** Lower-case hex. */
    @Override
    public String toString() {
        return HexFormat.of().formatHex(bytes);
    }
}
