package org.cellbroadcast.web;

import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.springframework.http.HttpStatus;

/** Refuses with 413 as soon as more than so many octets have been read. */
public final class LimitedInput extends ServletInputStream {
    private final InputStream in;
    private final long limit;
    private long count;
    private boolean finished;

    public LimitedInput(InputStream in, long limit) {
        this.in = in;
        this.limit = limit;
    }

    static String tooLarge(long limit) {
        return "larger than the limit of " + (limit >= 1 << 30 ? (limit >> 30) + " GiB" : (limit >> 20) + " MiB");
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        int read = in.read(buffer, offset, length);
        finished = read < 0;
        count += Math.max(0, read);
        if (count > limit) {
            throw new ApiException(HttpStatus.CONTENT_TOO_LARGE, "body", tooLarge(limit));
        }
        return read;
    }

    @Override
    public boolean isFinished() {
        return finished;
    }

    @Override
    public boolean isReady() {
        return true;
    }

    @Override
    public void setReadListener(ReadListener listener) {
        throw new IllegalStateException("bodies are read blocking");
    }
}
