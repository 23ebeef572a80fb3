package org.cellbroadcast.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("compatibility")
class MetricsTest {
    private static final String RELEASED = """
            # TYPE cbc_leader gauge
            cbc_leader 1.0
            # TYPE cbc_pdus_total counter
            cbc_pdus_total{direction="in",peer="north-1"} 4.0
            """;

    @Test
    void aRemovedMetricIsABreak() {
        assertThat(breaksAfter("cbc_leader", "cbc_leads")).contains("gone: cbc_leader");
    }

    @Test
    void anotherTypeIsABreak() {
        assertThat(breaksAfter("gauge", "counter")).containsExactly("gone: cbc_leader is a gauge");
    }

    @Test
    void aRemovedLabelIsABreak() {
        assertThat(breaksAfter("peer=", "node=")).containsExactly("gone: cbc_pdus_total has the label peer");
    }

    @Test
    void otherValuesAndAddedLabelsAreNoBreak() {
        assertThat(breaksAfter("\"north-1\"} 4.0", "\"south-1\",pool=\"south\"} 9.0"))
                .isEmpty();
    }

    private static List<String> breaksAfter(String old, String replacement) {
        assertThat(RELEASED).contains(old);
        return Metrics.of(RELEASED).breaksIn(Metrics.of(RELEASED.replace(old, replacement)));
    }
}
