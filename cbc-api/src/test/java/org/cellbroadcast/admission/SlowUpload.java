package org.cellbroadcast.admission;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.net.URI;
import java.util.Arrays;
import org.cellbroadcast.testing.Rest;

/** A request of which only the start has been sent. */
final class SlowUpload implements Closeable {
    private final Socket socket;
    private final byte[] rest;

    /** All of the body but its last octet goes out at once. */
    SlowUpload(Rest caller, String methodAndPath, String body) throws IOException {
        URI server = URI.create(caller.url());
        byte[] octets = body.getBytes(UTF_8);
        rest = Arrays.copyOfRange(octets, octets.length - 1, octets.length);
        socket = new Socket(server.getHost(), server.getPort());
        socket.setSoTimeout(90_000);
        OutputStream out = socket.getOutputStream();
        out.write((methodAndPath + " HTTP/1.1\r\nHost: cbc\r\nAuthorization: Bearer " + caller.key()
                        + "\r\nContent-Type: application/json\r\nContent-Length: " + octets.length + "\r\n\r\n")
                .getBytes(UTF_8));
        out.write(octets, 0, octets.length - 1);
    }

    /** Sends the rest, and returns the status. */
    int finish() throws IOException {
        socket.getOutputStream().write(rest);
        return Integer.parseInt(new String(socket.getInputStream().readNBytes(12), UTF_8).substring(9));
    }

    String answerUntilClosed() throws IOException {
        return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
