package org.cellbroadcast.warning;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** Collects what is wrong with a request, and what its sender should know, so that one answer can name it all. */
public final class Findings {
    private static final int MAX_PROBLEMS = 100;
    private static final int MAX_MESSAGE = 500;

    private final Set<Problem> problems = new LinkedHashSet<>();
    private final Set<String> notices = new LinkedHashSet<>();

    public void problem(String field, String message) {
        if (!isFull()) {
            problems.add(new Problem(
                    field, message.length() > MAX_MESSAGE ? message.substring(0, MAX_MESSAGE) + "..." : message));
        }
    }

    /** Whether further problems would be dropped, so that there is no use in looking for them. */
    public boolean isFull() {
        return problems.size() >= MAX_PROBLEMS;
    }

    public void notice(String message) {
        if (notices.size() < MAX_PROBLEMS) {
            notices.add(message);
        }
    }

    /** The value; or, when its constructor objects, nothing and a problem with that field. */
    public <T> Optional<T> check(String field, Supplier<T> value) {
        try {
            return Optional.of(value.get());
        } catch (IllegalArgumentException e) {
            problem(field, String.valueOf(e.getMessage()));
        } catch (Refusal refusal) {
            refusal.problems().forEach(problem -> problem(problem.field(), problem.message()));
        }
        return Optional.empty();
    }

    /** Whether the field or one of its parts has a problem, so that its absence needs no second one. */
    public boolean hasProblemWith(String field) {
        return isFull() || problems.stream().anyMatch(problem -> problem.field().startsWith(field));
    }

    public List<Problem> problems() {
        return List.copyOf(problems);
    }

    public List<String> notices() {
        return List.copyOf(notices);
    }

    public void refuseIfFaulty() {
        if (!problems.isEmpty()) {
            throw Refusal.invalid(problems());
        }
    }
}
