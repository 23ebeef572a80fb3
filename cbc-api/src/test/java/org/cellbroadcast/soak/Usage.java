package org.cellbroadcast.soak;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.cellbroadcast.testing.DataFolder;
import org.cellbroadcast.testing.Jar;

/**
 * What a server holds at one moment, as Linux, the JDK and PostgreSQL see it.
 *
 * @param heapKib what a full collection has left
 * @param files all open descriptors, with the sockets
 */
record Usage(long heapKib, long threads, long sockets, long files, long sessions) {
    private static final double NOISE_SHARE = 0.05;
    private static final int NOISE_COUNT = 3;

    /** The histogram of the classes stays in a log in the jar's folder, for whoever has to find a leak. */
    static Usage of(Jar jar, long pid, DataFolder data) throws IOException {
        String jcmd = Path.of(Jar.java()).resolveSibling("jcmd").toString();
        Jar.Run histogram = jar.start("", List.of(jcmd, Long.toString(pid), "GC.class_histogram"));
        histogram.expect(0);
        // ls passes over a descriptor that is closed while it looks.
        Jar.Run descriptors = jar.start("", List.of("ls", "-l", "/proc/" + pid + "/fd"));
        descriptors.process().onExit().join();
        try (Stream<Path> threads = Files.list(Path.of("/proc/" + pid + "/task"))) {
            return new Usage(
                    Long.parseLong(histogram.await("Total +\\d+ +(\\d+)")) >> 10,
                    threads.count(),
                    descriptors
                            .output()
                            .lines()
                            .filter(it -> it.contains("-> socket:"))
                            .count(),
                    descriptors.output().lines().filter(it -> it.contains("->")).count(),
                    data.jdbc()
                            .queryForObject(
                                    "SELECT count(*) - 1 FROM pg_stat_activity WHERE backend_type = 'client backend'",
                                    Long.class));
        }
    }

    /** Compares the last quarter of the samples with the second, since pools and caches fill during the first. */
    static void assertFlat(List<Usage> samples) {
        assertThat(samples).hasSizeGreaterThanOrEqualTo(4);
        int quarter = samples.size() / 4;
        Usage early = median(samples.subList(quarter, 2 * quarter));
        Usage late = median(samples.subList(samples.size() - quarter, samples.size()));
        System.out.printf("Median of the second quarter: %s%nMedian of the last quarter:   %s%n", early, late);
        SoftAssertions.assertSoftly(softly -> {
            softly.assertThat(late.heapKib).as("heap").isLessThanOrEqualTo(withNoise(early.heapKib));
            softly.assertThat(late.threads).as("threads").isLessThanOrEqualTo(withNoise(early.threads));
            softly.assertThat(late.sockets).as("sockets").isLessThanOrEqualTo(withNoise(early.sockets));
            softly.assertThat(late.files).as("files").isLessThanOrEqualTo(withNoise(early.files));
            softly.assertThat(late.sessions).as("sessions").isLessThanOrEqualTo(withNoise(early.sessions));
        });
    }

    private static long withNoise(long value) {
        return value + Math.max(NOISE_COUNT, (long) (value * NOISE_SHARE));
    }

    private static Usage median(List<Usage> samples) {
        return new Usage(
                median(samples, Usage::heapKib),
                median(samples, Usage::threads),
                median(samples, Usage::sockets),
                median(samples, Usage::files),
                median(samples, Usage::sessions));
    }

    private static long median(List<Usage> samples, ToLongFunction<Usage> value) {
        return samples.stream().mapToLong(value).sorted().toArray()[samples.size() / 2];
    }
}
