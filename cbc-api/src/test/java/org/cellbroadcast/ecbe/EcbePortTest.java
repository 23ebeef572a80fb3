package org.cellbroadcast.ecbe;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EcbePortTest {
    private static final String DELETE = "DELETE /50 HTTP/1.1\r\nHost: cbc\r\n\r\n";
    private static final String HALF_A_BODY = "POST / HTTP/1.1\r\nHost: cbc\r\nContent-Length: 2\r\n\r\n{";

    private final List<Socket> clients = new ArrayList<>();

    private static EcbePort port(Duration readTimeout) throws IOException {
        return new EcbePort(
                0,
                readTimeout,
                call -> CompletableFuture.supplyAsync(() -> new EcbePort.Answer(200, call.method() + call.target())));
    }

    private Socket write(EcbePort port, String text) throws IOException {
        Socket client = new Socket(InetAddress.getLoopbackAddress(), port.port());
        clients.add(client);
        client.setSoTimeout(90_000);
        client.getOutputStream().write(text.getBytes(UTF_8));
        return client;
    }

    private static String answer(Socket client) throws IOException {
        return new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8)).readLine();
    }

    @AfterEach
    void hangUp() throws IOException {
        for (Socket client : clients) {
            client.close();
        }
    }

    @Test
    void noNumberOfHangingClientsKeepsADeleteOut() throws IOException {
        try (EcbePort port = port(Duration.ofDays(1))) {
            for (int i = 0; i < EcbePort.MAX_CONNECTIONS; i++) {
                write(port, i % 2 == 0 ? "POST /" : HALF_A_BODY);
            }

            assertThat(answer(write(port, DELETE))).contains(" 200 ");
            assertThat(answer(clients.get(0))).contains(" 429 ");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "POST /", HALF_A_BODY})
    void aRequestThatDoesNotArriveIs408(String start) throws IOException {
        try (EcbePort port = port(Duration.ofMillis(50))) {
            assertThat(answer(write(port, start))).contains(" 408 ");
        }
    }

    @Test
    void aClientThatHasClosedItsOwnSideStillGetsItsAnswer() throws IOException {
        try (EcbePort port = port(Duration.ofDays(1))) {
            Socket client = write(port, DELETE);
            client.shutdownOutput();

            assertThat(answer(client)).contains(" 200 ");
        }
    }

    @Test
    void whatIsNotHttpIs400() throws IOException {
        try (EcbePort port = port(Duration.ofDays(1))) {
            assertThat(answer(write(port, "hello\r\n\r\n"))).contains(" 400 ");
        }
    }
}
