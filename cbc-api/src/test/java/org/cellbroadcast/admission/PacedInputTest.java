package org.cellbroadcast.admission;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class PacedInputTest {
    /** Each read takes a second. */
    private static int read(int octets, int atOnce) throws IOException {
        AtomicLong nanos = new AtomicLong();
        InputStream client = new ByteArrayInputStream(new byte[octets]) {
            @Override
            public synchronized int read(byte[] buffer, int offset, int length) {
                nanos.addAndGet(TimeUnit.SECONDS.toNanos(Math.min(1, length)));
                return super.read(buffer, offset, Math.min(length, atOnce));
            }
        };
        return new PacedInput(client, nanos::get).readAllBytes().length;
    }

    @Test
    void aSlowLinkMayTakeAsLongAsItNeeds() throws IOException {
        assertThat(read(1 << 20, 1024)).isEqualTo(1 << 20);
    }

    @Test
    void aTrickleIsCutOffAfterAMinute() throws IOException {
        assertThat(read(59, 1)).isEqualTo(59);
        assertThatThrownBy(() -> read(61, 1)).hasMessageContaining("less than 1 KiB a second");
    }
}
