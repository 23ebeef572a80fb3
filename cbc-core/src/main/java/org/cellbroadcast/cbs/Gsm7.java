package org.cellbroadcast.cbs;

import java.util.List;
import java.util.stream.IntStream;

/** The GSM 7-bit default alphabet, its extension table and its packing (TS 23.038 6.1.2.2 and 6.2.1). */
final class Gsm7 {
    static final int CR = 0x0D;

    private static final int ESCAPE = 0x1B;
    private static final String BASIC = "@£$¥èéùìòÇ\nØø\rÅå"
            + "Δ_ΦΓΛΩΠΨΣΘΞ\u001BÆæßÉ"
            + " !\"#¤%&'()*+,-./"
            + "0123456789:;<=>?"
            + "¡ABCDEFGHIJKLMNO"
            + "PQRSTUVWXYZÄÖÑÜ§"
            + "¿abcdefghijklmno"
            + "pqrstuvwxyzäöñüà";
    private static final String EXTENDED = "\f^{}\\[~]|€";
    private static final List<Integer> EXTENDED_CODES =
            List.of(0x0A, 0x14, 0x28, 0x29, 0x2F, 0x3C, 0x3D, 0x3E, 0x40, 0x65);

    private Gsm7() {}

    static boolean has(int codePoint) {
        return codePoint != ESCAPE && (BASIC.indexOf(codePoint) >= 0 || EXTENDED.indexOf(codePoint) >= 0);
    }

    /** How many septets a character of the alphabet takes. */
    static int width(int codePoint) {
        return EXTENDED.indexOf(codePoint) >= 0 ? 2 : 1;
    }

    static int[] septets(String text) {
        return text.chars()
                .flatMap(c -> width(c) == 1
                        ? IntStream.of(BASIC.indexOf(c))
                        : IntStream.of(ESCAPE, EXTENDED_CODES.get(EXTENDED.indexOf(c))))
                .toArray();
    }

    static byte[] pack(int[] septets) {
        byte[] octets = new byte[(septets.length * 7 + 7) / 8];
        for (int i = 0; i < septets.length; i++) {
            int shifted = septets[i] << (i * 7 % 8);
            octets[i * 7 / 8] |= (byte) shifted;
            if (shifted > 0xFF) {
                octets[i * 7 / 8 + 1] |= (byte) (shifted >> 8);
            }
        }
        return octets;
    }

    /** An unknown extension shows as the basic character, and an escape at the end as nothing (6.2.1.1). */
    static String unpack(Octets octets) {
        StringBuilder text = new StringBuilder();
        boolean escaped = false;
        for (int bit = 0; bit + 7 <= octets.length() * 8; bit += 7) {
            int pair = octets.at(bit / 8) | (bit % 8 > 1 ? octets.at(bit / 8 + 1) << 8 : 0);
            int septet = (pair >> (bit % 8)) & 0x7F;
            int extended = escaped ? EXTENDED_CODES.indexOf(septet) : -1;
            if (septet != ESCAPE) {
                text.append(extended >= 0 ? EXTENDED.charAt(extended) : BASIC.charAt(septet));
            } else if (escaped) {
                text.append(' ');
            }
            escaped = septet == ESCAPE && !escaped;
        }
        return text.toString();
    }
}
