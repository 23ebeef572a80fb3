package org.cellbroadcast.aper;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.function.IntConsumer;

/** Reads what {@link PerWriter} writes. It allocates for octets that are there, never for a length that is claimed. */
public final class PerReader {
    private final byte[] octets;
    private int position;

    PerReader(byte[] octets) {
        this.octets = octets;
    }

    boolean bit() {
        return bits(1) == 1;
    }

    long bits(int count) {
        require(count);
        long value = 0;
        int left = count;
        while (left > 0) {
            int available = 8 - position % 8;
            int taken = Math.min(available, left);
            value = value << taken | ((octets[position / 8] >> (available - taken)) & ((1 << taken) - 1));
            position += taken;
            left -= taken;
        }
        return value;
    }

    void align() {
        position = (position + 7) & ~7;
    }

    byte[] alignedOctets(int count) {
        align();
        require(8L * count);
        position += 8 * count;
        return Arrays.copyOfRange(octets, position / 8 - count, position / 8);
    }

    long number(long min, long max) {
        long span = max - min;
        long offset;
        if (span < 255) {
            offset = bits(PerWriter.width(span));
        } else {
            int most = PerWriter.octetsOf(span);
            int size = most > 2 ? (int) number(1, most) : most;
            align();
            offset = bits(8 * size);
        }
        if (offset > span) {
            throw new PerException((min + offset) + " is outside " + min + ".." + max);
        }
        return min + offset;
    }

    /** A normally small number (11.6): the index of an addition. */
    int smallNumber() {
        if (bit()) {
            throw new PerException("more than 64 additions");
        }
        return (int) bits(6);
    }

    /** Calls back with the number of units in each fragment. */
    void fragmented(IntConsumer units) {
        while (true) {
            align();
            int first = (int) bits(8);
            if (first < 0xC0) {
                units.accept(first < 0x80 ? first : (first & 0x3F) << 8 | (int) bits(8));
                return;
            }
            int blocks = first & 0x3F;
            if (blocks < 1 || blocks > 4) {
                throw new PerException("a fragment of " + blocks + " blocks");
            }
            units.accept(blocks * PerWriter.BLOCK);
        }
    }

    byte[] openType() {
        ByteArrayOutputStream content = new ByteArrayOutputStream();
        fragmented(count -> content.writeBytes(alignedOctets(count)));
        return content.toByteArray();
    }

    /** Passes over the extension additions of a SEQUENCE (19.7 to 19.9). */
    void skipAdditions() {
        int present = Long.bitCount(bits(smallNumber() + 1));
        for (int i = 0; i < present; i++) {
            openType();
        }
    }

    void expectEnd() {
        int used = Math.max(1, (position + 7) / 8);
        if (used != octets.length) {
            throw new PerException("the value takes " + used + " octets, but " + octets.length + " were sent");
        }
    }

    private void require(long bits) {
        if (bits > 8L * octets.length - position) {
            throw new PerException("the octets end too early");
        }
    }
}
