package org.cellbroadcast.admission;

import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.cellbroadcast.web.ApiException;
import org.springframework.http.HttpStatus;

/** Refuses a body that trickles in. Tomcat's own time-out ends only a silence, and begins anew with each octet. */
final class PacedInput extends InputStream {
    private static final Duration GRACE = Duration.ofSeconds(60);
    private static final int OCTETS_PER_SECOND = 1024;

    private final InputStream in;
    private final LongSupplier nanoTime;
    private long nanosLeft = GRACE.toNanos();

    PacedInput(InputStream in, LongSupplier nanoTime) {
        this.in = in;
        this.nanoTime = nanoTime;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    /** Only the time spent in waiting counts, and a fast start earns no more than the grace. */
    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        long begun = nanoTime.getAsLong();
        int read = in.read(buffer, offset, length);
        long earned = TimeUnit.SECONDS.toNanos(Math.max(0, read)) / OCTETS_PER_SECOND;
        nanosLeft = Math.min(GRACE.toNanos(), nanosLeft - (nanoTime.getAsLong() - begun) + earned);
        if (nanosLeft < 0 && read >= 0) {
            throw new ApiException(HttpStatus.REQUEST_TIMEOUT, "body", "arrives at less than 1 KiB a second");
        }
        return read;
    }
}
