package org.cellbroadcast.area;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.BitSet;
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

    /** The keys ascend, and nobody else keeps the array. */
    TargetSet(long[] sortedKeys) {
        this.keys = sortedKeys;
    }

    public static TargetSet of(Target... targets) {
        return of(List.of(targets));
    }

    public static TargetSet of(Collection<? extends Target> targets) {
        return ofKeys(targets.stream().mapToLong(Target::key));
    }

    public static TargetSet ofKeys(LongStream keys) {
        return sorting(keys.toArray());
    }

    private static TargetSet sorting(long[] all) {
        int ascending = 1;
        while (ascending < all.length && all[ascending - 1] < all[ascending]) {
            ascending++;
        }
        if (ascending >= all.length) {
            return new TargetSet(all);
        }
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

    /** Looks keys up in any order, and in constant time where they come in the set's own. */
    public final class Cursor {
        private int next;

        private Cursor() {}

        /** Negative when the key is absent. */
        public int indexOf(long key) {
            if (next < keys.length && keys[next] == key) {
                return next++;
            }
            if ((next == keys.length || keys[next] > key) && (next == 0 || keys[next - 1] < key)) {
                return -1;
            }
            int from = next < keys.length && keys[next] < key ? next : 0;
            int step = from == 0 ? keys.length : 16;
            while (from + step < keys.length && keys[from + step] < key) {
                from += step;
                step *= 4;
            }
            int index = Arrays.binarySearch(keys, from, Math.min(keys.length, from + step + 1), key);
            next = index < 0 ? -index - 1 : index + 1;
            return index;
        }

        public boolean contains(long key) {
            return indexOf(key) >= 0;
        }
    }

    public Cursor cursor() {
        return new Cursor();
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
        BitSet kept = new BitSet(keys.length);
        for (int index = 0; index < keys.length; index++) {
            if (keep.test(keys[index])) {
                kept.set(index);
            }
        }
        return at(kept);
    }

    /** The targets at these positions. */
    public TargetSet at(BitSet positions) {
        int count = positions.cardinality();
        return count == keys.length ? this : new TargetSet(copy(keys, positions, new long[count]));
    }

    /** Of two arrays of one type. */
    @SuppressWarnings("SuspiciousSystemArraycopy")
    static <A> A copy(A source, BitSet positions, A target) {
        int filled = 0;
        for (int from = positions.nextSetBit(0); from >= 0; ) {
            int to = positions.nextClearBit(from);
            System.arraycopy(source, from, target, filled, to - from);
            filled += to - from;
            from = positions.nextSetBit(to);
        }
        return target;
    }

    /** What is not a cell. */
    public TargetSet blankets() {
        return new TargetSet(Arrays.copyOfRange(keys, cellCount(), keys.length));
    }

    /** Splits the set by a property of the target at each position. */
    public <K> Map<K, TargetSet> groupBy(IntFunction<K> property) {
        Column<K> values = new Column<>(keys.length);
        for (int index = 0; index < keys.length; index++) {
            values.set(index, property.apply(index));
        }
        return groupBy(values);
    }

    /** The same, a run at a time. */
    <K> Map<K, TargetSet> groupBy(Column<K> property) {
        Map<K, Integer> sizes = new LinkedHashMap<>();
        for (int from = 0, to; from < keys.length; from = to) {
            to = property.endOfRun(from);
            sizes.merge(property.get(from), to - from, Integer::sum);
        }
        Map<K, TargetSet> groups = new LinkedHashMap<>();
        sizes.forEach((value, size) -> groups.put(value, size == keys.length ? this : new TargetSet(new long[size])));
        for (int from = 0, to; from < keys.length && groups.size() > 1; from = to) {
            to = property.endOfRun(from);
            long[] members = requireNonNull(groups.get(property.get(from))).keys;
            int left = sizes.merge(property.get(from), from - to, Integer::sum);
            System.arraycopy(keys, from, members, members.length - left - (to - from), to - from);
        }
        return groups;
    }

    /** Takes the array over. */
    public static TargetSet adopting(long[] keys) {
        return sorting(keys);
    }

    public static TargetSet unionOf(Collection<TargetSet> sets) {
        long[] all = new long[sets.stream().mapToInt(TargetSet::size).sum()];
        int filled = 0;
        for (TargetSet set : sets) {
            System.arraycopy(set.keys, 0, all, filled, set.size());
            filled += set.size();
        }
        return sets.size() == 1 ? sets.iterator().next() : sorting(all);
    }

    public TargetSet union(TargetSet other) {
        if (isEmpty() || other.isEmpty() || equals(other)) {
            return isEmpty() ? other : this;
        }
        long[] merged = new long[keys.length + other.keys.length];
        int size = 0;
        for (int i = 0, j = 0; i < keys.length || j < other.keys.length; size++) {
            merged[size] =
                    j == other.keys.length || (i < keys.length && keys[i] <= other.keys[j]) ? keys[i++] : other.keys[j];
            j += j < other.keys.length && other.keys[j] == merged[size] ? 1 : 0;
        }
        return size == keys.length ? this : new TargetSet(size == merged.length ? merged : Arrays.copyOf(merged, size));
    }

    public TargetSet minus(TargetSet other) {
        Cursor dropped = other.cursor();
        return other.isEmpty() ? this : equals(other) ? EMPTY : filter(key -> !dropped.contains(key));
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
