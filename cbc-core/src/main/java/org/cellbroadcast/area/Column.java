package org.cellbroadcast.area;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An array of values of which there are few, as numbers into a palette. A million references would cost the collector
 * dearly, and a million numbers nothing.
 */
public final class Column<T> {
    private final List<@Nullable T> palette;
    private final int[] numbers;
    private final Map<T, Integer> known = new HashMap<>();
    private int last;

    /** Every position starts empty. */
    public Column(int size) {
        this(new ArrayList<>(Collections.singleton(null)), new int[size]);
    }

    private Column(List<@Nullable T> palette, int[] numbers) {
        this.palette = palette;
        this.numbers = numbers;
    }

    public int size() {
        return numbers.length;
    }

    public boolean isSet(int position) {
        return numbers[position] != 0;
    }

    public T get(int position) {
        return requireNonNull(palette.get(numbers[position]));
    }

    @SuppressWarnings("ReferenceEquality") // It only spares the look-up.
    public void set(int position, T value) {
        if (palette.get(last) != value) {
            last = known.computeIfAbsent(value, added -> {
                palette.add(added);
                return palette.size() - 1;
            });
            palette.set(last, value);
        }
        numbers[position] = last;
    }

    /** The first position after this one that holds another value, or the size. */
    public int endOfRun(int position) {
        int end = position + 1;
        while (end < numbers.length && numbers[end] == numbers[position]) {
            end++;
        }
        return end;
    }

    /** It shares the palette, so neither may be set afterwards. */
    Column<T> at(BitSet positions) {
        return new Column<>(palette, TargetSet.copy(numbers, positions, new int[positions.cardinality()]));
    }
}
