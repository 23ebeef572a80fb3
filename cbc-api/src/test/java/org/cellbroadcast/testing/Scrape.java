package org.cellbroadcast.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;

/** Reads a server's metrics as Prometheus does. */
public final class Scrape {
    private Scrape() {}

    /** Returns the value of a series, which is named with its labels and must exist. */
    public static double valueOf(Rest rest, String series) {
        List<String> lines = rest.call("GET", "/actuator/prometheus", null)
                .text()
                .lines()
                .filter(line -> line.startsWith(series + " "))
                .toList();
        assertThat(lines).as(series).hasSize(1);
        return Double.parseDouble(lines.get(0).substring(series.length()));
    }
}
