package org.cellbroadcast.http2;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.util.concurrent.MockTicker;
import io.netty.util.concurrent.Ticker;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class LivenessTest {
    private static final Duration TIMEOUT = Duration.ofSeconds(2);

    private final List<String> deaths = new ArrayList<>();
    private final Liveness liveness = new Liveness(Duration.ofSeconds(60), deaths::add);
    private final MockTicker ticker = Ticker.newMockTicker();
    private final EmbeddedChannel channel =
            EmbeddedChannel.builder().ticker(ticker).handlers(liveness).build();

    private void pass(int seconds) {
        for (int i = 0; i < seconds; i++) {
            ticker.advance(1, TimeUnit.SECONDS);
            channel.runScheduledPendingTasks();
        }
    }

    private int pings() {
        return channel.outboundMessages().size();
    }

    @Test
    void onlyAnIdleConnectionIsPingedAndItIsDeadFiveSecondsLater() {
        pass(30);
        channel.writeInbound("octets");
        pass(59);
        assertThat(pings()).isZero();

        pass(5);
        assertThat(pings()).isOne();
        assertThat(deaths).isEmpty();

        pass(1);
        assertThat(deaths).containsExactly("no answer to PING in 5.0 s");
    }

    @Test
    void anUnansweredRequestFindsADeadConnectionLongBeforeItIsIdle() {
        pass(2);
        liveness.unansweredFor(TIMEOUT);
        pass(5);

        assertThat(deaths).containsExactly("no answer to PING in 5.0 s");
    }

    @Test
    void howeverManyRequestsTimeOutThereIsOnePingAMinute() {
        for (int second = 0; second < 180; second += 3) {
            pass(3);
            liveness.unansweredFor(TIMEOUT);
            channel.writeInbound("octets");
        }

        assertThat(pings()).isEqualTo(3);
        assertThat(deaths).isEmpty();
    }

    @Test
    void whenNoPingIsAllowedSilenceAloneEndsTheConnection() {
        pass(60);
        channel.writeInbound("the answer to the PING");
        pass(2);
        liveness.unansweredFor(TIMEOUT);
        pass(20);

        assertThat(pings()).isOne();
        assertThat(deaths).containsExactly("nothing at all has come since a request timed out");
    }
}
