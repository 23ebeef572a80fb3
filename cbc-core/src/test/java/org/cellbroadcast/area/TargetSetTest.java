package org.cellbroadcast.area;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TargetSetTest {
    @Test
    void itsOperationsAgreeWithThoseOfASortedSet() {
        Random random = new Random(3);
        for (int round = 0; round < 500; round++) {
            int range = 1 + random.nextInt(2000);
            long[] probes = random.longs(random.nextInt(300), 0, range).toArray();
            TreeSet<Long> keys =
                    random.longs(random.nextInt(1000), 0, range).boxed().collect(Collectors.toCollection(TreeSet::new));
            Set<Long> others = Arrays.stream(probes).boxed().collect(toSet());
            TargetSet one = TargetSet.ofKeys(keys.stream().mapToLong(key -> key));
            TargetSet other = TargetSet.ofKeys(Arrays.stream(probes));

            assertThat(one.union(other).keys().boxed().toList())
                    .isEqualTo(Stream.concat(keys.stream(), others.stream())
                            .distinct()
                            .sorted()
                            .toList());
            assertThat(TargetSet.unionOf(List.of(one, other))).isEqualTo(one.union(other));
            assertThat(one.minus(other).keys().boxed().toList())
                    .isEqualTo(
                            keys.stream().filter(key -> !others.contains(key)).toList());
            one.groupBy(i -> one.keyAt(i) / 5 % 3)
                    .forEach((rest, group) -> assertThat(group).isEqualTo(one.filter(key -> key / 5 % 3 == rest)));
            TargetSet.Cursor cursor = one.cursor();
            assertThat(LongStream.concat(Arrays.stream(probes), other.keys()))
                    .allMatch(key -> Math.max(-1, cursor.indexOf(key))
                            == (keys.contains(key) ? keys.headSet(key).size() : -1));
        }
    }
}
