package org.cellbroadcast.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.web.ApiException;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;

/** What the targets for Jazzer share. */
public final class Fuzzing {
    private Fuzzing() {}

    /** Writes the seeds of the target class that the first argument names into the folder of the second. */
    public static void main(String[] arguments) throws Exception {
        Path folder = Files.createDirectories(Path.of(arguments[1]));
        List<?> seeds = (List<?>) Class.forName(arguments[0]).getMethod("seeds").invoke(null);
        for (int i = 0; i < seeds.size(); i++) {
            Files.write(folder.resolve("seed-" + i), (byte[]) seeds.get(i));
        }
    }

    /** Returns whether the reader takes its input, and throws what the server would answer with 500 or more. */
    public static boolean isTaken(Runnable reader) {
        try {
            reader.run();
            return true;
        } catch (ApiException | Refusal e) {
            return false;
        }
    }

    /** The files that match patterns such as {@code classpath:cap/*.xml}. */
    public static List<byte[]> files(String... patterns) {
        try {
            List<byte[]> files = new ArrayList<>();
            for (String pattern : patterns) {
                for (Resource file : new PathMatchingResourcePatternResolver().getResources(pattern)) {
                    files.add(file.getContentAsByteArray());
                }
            }
            return files;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The samples in turn, each with one bit flipped. */
    public static Stream<byte[]> damaged(List<byte[]> samples, int count) {
        Random random = new Random(23_041);
        return IntStream.range(0, count).mapToObj(i -> {
            byte[] octets = samples.get(i % samples.size()).clone();
            octets[random.nextInt(octets.length)] ^= (byte) (1 << random.nextInt(8));
            return octets;
        });
    }
}
