package org.cellbroadcast.peers;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MembershipTest {
    private final Membership membership = new Membership();

    @ParameterizedTest
    @CsvSource({
        "true, true, false, false",
        "true, false, true, false",
        "true, true, true, true",
        "false, true, false, true",
        "false, false, false, true"
    })
    void aMissingAmfStaysWhileItIsNeeded(boolean listedOneIsUp, boolean up, boolean carrying, boolean stays) {
        List<Membership.Amf> present = List.of(
                new Membership.Amf("missing", up, carrying), new Membership.Amf("listed", listedOneIsUp, false));

        assertThat(membership.next(present, List.of("listed"))).contains("missing");
        assertThat(membership.next(present, List.of("listed")).contains("missing"))
                .isEqualTo(stays);
    }

    @Test
    void anAmfThatIsListedInBetweenStartsAfresh() {
        List<Membership.Amf> present =
                List.of(new Membership.Amf("a", true, false), new Membership.Amf("b", true, false));
        membership.next(present, List.of("a"));
        membership.next(present, List.of("a", "b"));

        assertThat(membership.next(present, List.of("a"))).containsExactly("a", "b");
    }

    @Test
    void listsOfEverNewAmfsNeitherGrowTheSetNorPushOutTheOneThatWorks() {
        List<String> members = List.of("working");
        for (int round = 0; round < 5; round++) {
            String prefix = round + "-";
            members = membership.next(
                    members.stream()
                            .map(url -> new Membership.Amf(url, url.equals("working"), false))
                            .toList(),
                    IntStream.range(0, 64).mapToObj(i -> prefix + i).toList());

            assertThat(members).hasSize(64).startsWith("working", prefix + 0);
        }
    }
}
