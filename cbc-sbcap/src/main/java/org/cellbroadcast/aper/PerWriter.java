package org.cellbroadcast.aper;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Writes the building blocks of aligned PER. Clause numbers are those of X.691. */
public final class PerWriter {
    static final int BLOCK = 16_384;

    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    private byte[] octets = new byte[64];
    private int position;

    /** Writes some of the units that a length has announced. */
    interface Units {
        void write(int from, int count);
    }

    PerWriter() {}

    void bit(boolean set) {
        bits(set ? 1 : 0, 1);
    }

    /** The lowest so many. */
    public void bits(long value, int count) {
        if (count > Integer.SIZE) {
            bits(value >>> Integer.SIZE, count - Integer.SIZE);
            bits(value, Integer.SIZE);
        } else if (count > 0) {
            // What lies past the position is all zeros, so one store can take the bits.
            reserve(Long.BYTES);
            long before = (long) octets[position / 8] << (Long.SIZE - 8);
            LONGS.set(octets, position / 8, before | (value << (Long.SIZE - count) >>> (position % 8)));
            position += count;
        }
    }

    public void align() {
        position = (position + 7) & ~7;
    }

    void alignedOctets(byte[] source, int from, int count) {
        align();
        reserve(count);
        System.arraycopy(source, from, octets, position / 8, count);
        position += count * 8;
    }

    /** A constrained whole number (11.5.7). */
    void number(long value, long min, long max) {
        if (value < min || value > max) {
            throw new IllegalArgumentException(value + " is outside " + min + ".." + max);
        }
        long span = max - min;
        if (span < 255) {
            bits(value - min, width(span));
            return;
        }
        int size = octetsOf(span);
        if (size > 2) {
            number(octetsOf(value - min), 1, size);
            size = octetsOf(value - min);
        }
        align();
        bits(value - min, 8 * size);
    }

    /** An unconstrained length with its units, in fragments from 16K on (11.9.3.8). */
    void fragmented(int total, Units units) {
        int done = 0;
        while (total - done >= BLOCK) {
            int blocks = Math.min(4, (total - done) / BLOCK);
            align();
            bits(0xC0 | blocks, 8);
            units.write(done, blocks * BLOCK);
            done += blocks * BLOCK;
        }
        int rest = total - done;
        align();
        bits(rest < 128 ? rest : 0x8000 | rest, rest < 128 ? 8 : 16);
        units.write(done, rest);
    }

    void openType(byte[] content) {
        fragmented(content.length, (from, count) -> alignedOctets(content, from, count));
    }

    /** The complete encoding, which is never empty (11.1.3). */
    byte[] toArray() {
        return Arrays.copyOf(octets, Math.max(1, (position + 7) / 8));
    }

    static int width(long span) {
        return Long.SIZE - Long.numberOfLeadingZeros(span);
    }

    static int octetsOf(long value) {
        return Math.max(1, (width(value) + 7) / 8);
    }

    private void reserve(int more) {
        int needed = position / 8 + more + 1;
        if (needed > octets.length) {
            octets = Arrays.copyOf(octets, Math.max(needed + Long.BYTES, 4 * octets.length));
        }
    }
}
