package org.cellbroadcast.admission;

import jakarta.servlet.ServletException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.valves.ValveBase;
import org.apache.coyote.ActionCode;
import org.apache.tomcat.util.net.ApplicationBufferHandler;
import org.springframework.http.HttpHeaders;

/**
 * Reads on after a refusal, since a client that is still sending would not see it otherwise. Tomcat would do that for
 * any number of clients at any pace, so that slow ones with no key at all could hold every thread.
 */
final class UnreadBodies extends ValveBase {
    private static final long MAX_BYTES = 64L << 20;
    private static final Duration MAX_TIME = Duration.ofSeconds(60);
    private static final String ANYBODY = "";

    private final Places places;

    UnreadBodies(Places places) {
        super(true);
        this.places = places;
    }

    @Override
    public void invoke(Request request, Response response) throws IOException, ServletException {
        getNext().invoke(request, response);
        if (request.isAsync() || !Admission.hasBody(request) || request.isFinished()) {
            return;
        }
        // A client whose body has timed out is not waited for a second time.
        if (request.getCoyoteRequest().isExceptionPresent() || !places.take(ANYBODY, Duration.ZERO)) {
            response.setHeader(HttpHeaders.CONNECTION, "close");
            hangUp(request);
            return;
        }
        try {
            response.finishResponse();
            if (!discardRest(request)) {
                hangUp(request);
            }
        } finally {
            places.release(ANYBODY);
        }
    }

    /** Returns whether the body has ended. The servlet's own stream is closed by now. */
    private static boolean discardRest(Request request) {
        long begun = System.nanoTime();
        ApplicationBufferHandler ignored = new Discarding();
        try {
            for (long total = 0; total <= MAX_BYTES && System.nanoTime() - begun < MAX_TIME.toNanos(); ) {
                int read = request.getCoyoteRequest().doRead(ignored);
                if (read < 0) {
                    return true;
                }
                total += read;
            }
            return false;
        } catch (IOException gone) {
            return false;
        }
    }

    private static void hangUp(Request request) {
        request.getCoyoteRequest().action(ActionCode.DISABLE_SWALLOW_INPUT, null);
    }

    private static final class Discarding implements ApplicationBufferHandler {
        private ByteBuffer latest = ByteBuffer.allocate(0);

        @Override
        public void setByteBuffer(ByteBuffer buffer) {
            latest = buffer;
        }

        @Override
        public ByteBuffer getByteBuffer() {
            return latest;
        }

        @Override
        public void expand(int size) {
            // Nothing is kept, so nothing needs room.
        }
    }
}
