package org.cellbroadcast.admission;

import jakarta.servlet.http.HttpServletRequest;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Optional;
import org.cellbroadcast.web.ApiException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpStatus;

/** A body that has arrived whole. All but its start is in a temporary file, so that a request which waits takes little heap. */
public final class ReceivedBody implements Closeable {
    private static final String ATTRIBUTE = ReceivedBody.class.getName();
    private static final int SMALL_BYTES = 32 << 10;
    private static final int IN_MEMORY_BYTES = 256 << 10;

    private byte[] start = new byte[0];
    private @Nullable FileChannel rest;
    private long size;

    ReceivedBody(HttpServletRequest request) {
        request.setAttribute(ATTRIBUTE, this);
    }

    /** The body of a request that is being worked on. An import has none here, since it is read as it comes. */
    public static Optional<ReceivedBody> of(HttpServletRequest request) {
        return Optional.ofNullable((ReceivedBody) request.getAttribute(ATTRIBUTE));
    }

    /** Up to 256 KiB of what has arrived can be had even after the file is closed. */
    public byte[] start(int most) {
        return Arrays.copyOf(start, Math.min(most, start.length));
    }

    public byte[] whole() {
        byte[] whole = new byte[Math.toIntExact(size)];
        try {
            open().readNBytes(whole, 0, whole.length);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return whole;
    }

    void receive(InputStream in, Ticket ticket) throws IOException {
        ticket.awaitBody();
        start = in.readNBytes(SMALL_BYTES + 1);
        size = start.length;
        if (size <= SMALL_BYTES) {
            return;
        }
        ticket.keepBody();
        start = new SequenceInputStream(new ByteArrayInputStream(start), in).readNBytes(IN_MEMORY_BYTES);
        size = start.length;
        byte[] buffer = new byte[1 << 14];
        for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
            append(ByteBuffer.wrap(buffer, 0, read));
            size += read;
        }
    }

    long size() {
        return size;
    }

    /** Each stream has a position of its own, and closing one leaves the file open. */
    InputStream open() {
        InputStream first = new ByteArrayInputStream(start);
        return rest == null ? first : new SequenceInputStream(first, new FileInput(rest));
    }

    @Override
    public void close() throws IOException {
        if (rest != null) {
            rest.close();
        }
    }

    /** On Unix the file loses its name as it is opened, so not even a crash leaves it behind. */
    private void append(ByteBuffer octets) {
        try {
            if (rest == null) {
                rest = FileChannel.open(
                        Files.createTempFile("cbc-body", null),
                        StandardOpenOption.READ,
                        StandardOpenOption.WRITE,
                        StandardOpenOption.DELETE_ON_CLOSE);
            }
            while (octets.hasRemaining()) {
                rest.write(octets);
            }
        } catch (IOException e) {
            LoggerFactory.getLogger(ReceivedBody.class)
                    .error("A body cannot be kept in the temporary folder: {}", e.toString());
            throw new ApiException(
                    HttpStatus.SERVICE_UNAVAILABLE,
                    "body",
                    "is over 256 KiB, and the server's temporary folder is full or cannot be written to");
        }
    }

    private static final class FileInput extends InputStream {
        /** The JDK keeps a native buffer for each thread that is as large as its largest read. */
        private static final int MOST_AT_ONCE = 1 << 16;

        private final FileChannel file;
        private long position;

        FileInput(FileChannel file) {
            this.file = file;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            int read = file.read(ByteBuffer.wrap(buffer, offset, Math.min(length, MOST_AT_ONCE)), position);
            position += Math.max(0, read);
            return read;
        }
    }
}
