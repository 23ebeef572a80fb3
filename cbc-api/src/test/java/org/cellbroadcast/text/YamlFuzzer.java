package org.cellbroadcast.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import org.cellbroadcast.testing.Fuzzing;
import tools.jackson.core.JacksonException;

/** A target for Jazzer: a request or campaign in YAML or JSON. */
public final class YamlFuzzer {
    private YamlFuzzer() {}

    public static List<byte[]> seeds() {
        List<byte[]> seeds = new ArrayList<>(Fuzzing.files("classpath:cap-profiles/*.yaml"));
        seeds.add("""
                %YAML 1.2
                ---
                base: &base {category: extreme, language: no, at: 2027-01-15T12:00:00Z, count: 0x10, share: 1e3}
                warnings:
                  - <<: *base
                    text: >-
                      Flood,
                      "now"
                    ? area
                    : !!map {cells: ['lte:310-410-1', ~]}
                """.getBytes(UTF_8));
        return seeds;
    }

    public static void fuzzerTestOneInput(byte[] input) {
        isTaken(input);
    }

    public static boolean isTaken(byte[] input) {
        try {
            Json.MAPPER.writeValueAsString(Documents.read(Documents.text(input, null)));
            return true;
        } catch (IllegalArgumentException | JacksonException declared) {
            return false;
        }
    }
}
