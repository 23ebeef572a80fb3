package org.cellbroadcast.area;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An immutable set of cells and other {@link Target}s: one sorted array of their keys. */
public final class TargetSet {
    public static final TargetSet EMPTY = new TargetSet(new long[0]);

    private final long[] keys;

    private TargetSet(long[] sortedKeys) {
        this.keys = sortedKeys;
    }

    public static TargetSet of(Target... targets) {
        return of(List.of(targets));
    }

    public static TargetSet of(Collection<? extends Target> targets) {
        return ofKeys(targets.stream().mapToLong(Target::key));
    }

    public static TargetSet ofKeys(LongStream keys) {
        long[] all = keys.toArray();
        Arrays.sort(all);
        int size = 0;
        for (long key : all) {
            if (size == 0 || all[size - 1] != key) {
                all[size++] = key;
            }
        }
        return new TargetSet(size == all.length ? all : Arrays.copyOf(all, size));
    }

    public int size() {
        return keys.length;
    }

    public boolean isEmpty() {
        return keys.length == 0;
    }

    public long keyAt(int index) {
        return keys[index];
    }

    /** The position of a key, negative when it is absent. */
    public int indexOf(long key) {
        return Arrays.binarySearch(keys, key);
    }

    /** The position of the first key that is not below the given one. */
    public int indexFrom(long key) {
        int index = indexOf(key);
        return index < 0 ? -index - 1 : index;
    }

    public boolean contains(long key) {
        return indexOf(key) >= 0;
    }

    public boolean hasWholeNetwork() {
        return keys.length > 0 && keys[keys.length - 1] == WholeNetwork.KEY;
    }

    /** Cells sort first, so they are the keys at the positions below this number. */
    public int cellCount() {
        return indexFrom(Keys.first(Keys.TRACKING_AREA));
    }

    /** Those of its cells. */
    public Set<Technology> technologies() {
        Set<Technology> found = EnumSet.noneOf(Technology.class);
        int cells = cellCount();
        for (int at = 0; at < cells; at = indexFrom(Keys.afterTechnologyOf(keys[at]))) {
            found.add(Keys.technology(keys[at]));
        }
        return found;
    }

    /** Those of its cells and tracking areas. */
    public Set<Plmn> networks() {
        Set<Plmn> found = new HashSet<>();
        int named = indexFrom(Keys.first(Keys.EMERGENCY_AREA));
        for (int at = 0; at < named; at = indexFrom(Keys.afterNetworkOf(keys[at]))) {
            found.add(Keys.plmn(keys[at]));
        }
        return found;
    }

    public LongStream keys() {
        return Arrays.stream(keys);
    }

    public Stream<Target> stream() {
        return keys().mapToObj(Target::of);
    }

    public TargetSet filter(LongPredicate keep) {
        long[] kept = keys().filter(keep).toArray();
        return kept.length == keys.length ? this : new TargetSet(kept);
    }

    /** Splits the set by a property of the target at each position. */
    public <K> Map<K, TargetSet> groupBy(IntFunction<K> property) {
        Map<K, LongStream.Builder> builders = new LinkedHashMap<>();
        for (int index = 0; index < keys.length; index++) {
            builders.computeIfAbsent(property.apply(index), group -> LongStream.builder())
                    .add(keys[index]);
        }
        Map<K, TargetSet> groups = new LinkedHashMap<>();
        builders.forEach((group, members) ->
                groups.put(group, new TargetSet(members.build().toArray())));
        return groups;
    }

    public TargetSet union(TargetSet other) {
        if (isEmpty() || other.isEmpty()) {
            return isEmpty() ? other : this;
        }
        TargetSet union = ofKeys(LongStream.concat(keys(), other.keys()));
        return union.size() == size() ? this : union;
    }

    public TargetSet minus(TargetSet other) {
        return other.isEmpty() ? this : filter(key -> !other.contains(key));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof TargetSet set && Arrays.equals(keys, set.keys);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(keys);
    }

    /** The first few targets, for messages to people. */
    @Override
    public String toString() {
        int shown = 5;
        String more = size() > shown ? " and " + (size() - shown) + " more" : "";
        return stream().limit(shown).map(Target::toString).collect(joining(", ")) + more;
    }
}
