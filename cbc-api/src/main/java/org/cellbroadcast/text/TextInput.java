package org.cellbroadcast.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Reads a text file however it was saved: UTF-8 or UTF-16, with or without a byte order mark. Octets that are not
 * UTF-8 are read as Windows-1252, and {@link #guessed()} says so.
 */
public final class TextInput extends Reader {
    private static final Charset LEGACY = Charset.forName("windows-1252");

    private final InputStream in;
    private final CharsetDecoder decoder;
    private final ByteBuffer octets = ByteBuffer.allocate(1 << 16);
    private final CharBuffer chars = CharBuffer.allocate(1 << 16).flip();
    private boolean ended;
    private boolean guessed;

    /** A byte order mark counts for more than the declared charset. */
    public TextInput(InputStream in, @Nullable Charset declared) throws IOException {
        this.in = in;
        byte[] start = in.readNBytes(4);
        String hex = HexFormat.of().formatHex(start);
        int mark = hex.startsWith("efbbbf") ? 3 : hex.startsWith("fffe") || hex.startsWith("feff") ? 2 : 0;
        Charset charset = mark == 3 ? UTF_8 : requireNonNullElse(declared, UTF_8);
        if (hex.matches("fffe.*|..00..00")) {
            charset = StandardCharsets.UTF_16LE;
        } else if (hex.matches("feff.*|00..00..")) {
            charset = StandardCharsets.UTF_16BE;
        }
        decoder = charset.newDecoder();
        octets.put(start, mark, start.length - mark);
    }

    public boolean guessed() {
        return guessed;
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
        while (!chars.hasRemaining()) {
            if (ended) {
                return -1;
            }
            fill();
        }
        int count = Math.min(length, chars.remaining());
        chars.get(buffer, offset, count);
        return count;
    }

    private void fill() throws IOException {
        int read = in.read(octets.array(), octets.position(), octets.remaining());
        ended = read < 0;
        octets.position(octets.position() + Math.max(0, read)).flip();
        chars.clear();
        for (CoderResult result = decoder.decode(octets, chars, ended);
                result.isError();
                result = decoder.decode(octets, chars, ended)) {
            if (!decoder.charset().equals(UTF_8)) {
                throw new CharConversionException("it is not valid " + decoder.charset());
            }
            guessed = true;
            chars.put(new String(new byte[] {octets.get()}, LEGACY));
        }
        octets.compact();
        chars.flip();
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
