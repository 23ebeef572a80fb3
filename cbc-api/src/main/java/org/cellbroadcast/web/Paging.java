package org.cellbroadcast.web;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.area.TargetSet;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;

/** The parameters {@code limit} and {@code cursor}. A cursor is the sort key of the last item that was seen. */
@org.springdoc.core.annotations.ParameterObject
public record Paging(@Nullable String limit, @Nullable String cursor) {
    private static final int DEFAULT = 100;
    private static final int MOST = 10_000;

    /** A limit above the most that a list gives is lowered; {@code next} leads to the rest. */
    public int size(int most) {
        int asked = limit == null ? DEFAULT : ApiException.read("limit", () -> Integer.parseInt(limit));
        if (asked < 1) {
            throw new ApiException(HttpStatus.BAD_REQUEST, "limit", "must be at least 1");
        }
        return Math.min(asked, most);
    }

    public long after(long start) {
        return cursor == null || cursor.isEmpty() ? start : ApiException.read("cursor", () -> Long.parseLong(cursor));
    }

    /** The page of a stream that starts after the cursor. */
    public <S, T> Paged<T> of(Stream<S> rest, Function<S, ?> key, Function<S, T> item) {
        return of(rest, MOST, key, item);
    }

    public <S, T> Paged<T> of(Stream<S> rest, int most, Function<S, ?> key, Function<S, T> item) {
        int size = size(most);
        List<S> found = rest.limit(size + 1L).toList();
        return new Paged<>(
                found.stream().limit(size).map(item).toList(),
                found.size() > size ? key.apply(found.get(size - 1)).toString() : null);
    }

    /** The page of a set of cells, given by position, of those that are chosen. */
    public <T> Paged<T> of(TargetSet cells, IntPredicate chosen, IntFunction<T> item) {
        return of(
                IntStream.range(cells.indexFrom(after(-1) + 1), cells.size())
                        .filter(chosen)
                        .boxed(),
                cells::keyAt,
                item::apply);
    }

    /** The page of a short list, in the order of its keys. */
    public <T> Paged<T> byKey(Collection<T> all, Function<T, String> key) {
        return of(
                all.stream()
                        .filter(it -> cursor == null || key.apply(it).compareTo(cursor) > 0)
                        .sorted(Comparator.comparing(key)),
                key,
                it -> it);
    }
}
