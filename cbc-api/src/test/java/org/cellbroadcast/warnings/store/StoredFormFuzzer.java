package org.cellbroadcast.warnings.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cellbroadcast.cbs.Octets;

/**
 * A target for Jazzer: a damaged row. Only IllegalStateException may come out, so that the row can be set aside, and what
 * is read can be stored and read again.
 */
public final class StoredFormFuzzer {
    private static final UUID ID = new UUID(1, 2);

    private StoredFormFuzzer() {}

    public static List<byte[]> seeds() {
        return Stream.of(StoredFormTest.EXTENT, StoredFormTest.CATCHMENT, StoredFormTest.DELIVERY)
                .map(hex -> Octets.fromHex(hex).toArray())
                .toList();
    }

    public static void fuzzerTestOneInput(byte[] input) {
        isTaken(input);
    }

    public static boolean isTaken(byte[] input) {
        return Stream.of(
                        reads(input, StoredForm::extent, StoredForm::of),
                        reads(input, StoredForm::catchment, StoredForm::of),
                        reads(input, StoredForm::parts, StoredForm::of),
                        reads(input, stored -> StoredForm.delivery(ID, stored), StoredForm::of))
                .anyMatch(taken -> taken);
    }

    private static <T> boolean reads(byte[] input, Function<byte[], T> reader, Function<T, byte[]> writer) {
        T value;
        try {
            value = reader.apply(input);
        } catch (IllegalStateException declared) {
            return false;
        }
        T stored = reader.apply(writer.apply(value));
        assertThat(reader.apply(writer.apply(stored))).isEqualTo(stored);
        return true;
    }
}
