package org.cellbroadcast.warning;

import static java.util.stream.Collectors.joining;

import java.util.List;

/** A request that was understood and is not carried out. */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final transient List<Problem> problems;
    private final boolean conflict;

    private Refusal(List<Problem> problems, boolean conflict) {
        super(problems.stream().map(it -> it.field() + ": " + it.message()).collect(joining("; ")), null, false, false);
        this.problems = List.copyOf(problems);
        this.conflict = conflict;
    }

    public static Refusal invalid(List<Problem> problems) {
        return new Refusal(problems, false);
    }

    public static Refusal invalid(String field, String message) {
        return invalid(List.of(new Problem(field, message)));
    }

    public static Refusal conflict(String field, String message) {
        return new Refusal(List.of(new Problem(field, message)), true);
    }

    public List<Problem> problems() {
        return problems;
    }

    /** Whether the request is sound in itself and clashes with the present state. */
    public boolean isConflict() {
        return conflict;
    }
}
