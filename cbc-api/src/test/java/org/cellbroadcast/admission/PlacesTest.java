package org.cellbroadcast.admission;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.cellbroadcast.testing.Rest;
import org.junit.jupiter.api.Test;

class PlacesTest {
    @Test
    void aKeyHoldsNoMoreThanItsShare() {
        Places places = new Places(3, 2);

        assertThat(Stream.of("a", "a", "a", "b", "c").map(key -> places.take(key, Duration.ZERO)))
                .containsExactly(true, true, false, true, false);
        assertThat(places.waiting()).isZero();
    }

    @Test
    void keysTakeTurnsHoweverManyRequestsOneHasWaiting() {
        Places places = new Places(1, 1);
        places.take("first", Duration.ZERO);
        List<String> served = new CopyOnWriteArrayList<>();
        for (String key : List.of("a", "a", "a", "b")) {
            int before = places.waiting();
            new Thread(() -> {
                        if (places.take(key, Duration.ofMinutes(5))) {
                            served.add(key);
                            places.release(key);
                        }
                    })
                    .start();
            Rest.eventually(() -> assertThat(places.waiting()).isEqualTo(before + 1));
        }

        places.release("first");

        Rest.eventually(() -> assertThat(served).containsExactly("a", "b", "a", "a"));
    }
}
