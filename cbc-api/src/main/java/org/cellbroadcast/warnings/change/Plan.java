package org.cellbroadcast.warnings.change;

import java.util.List;
import java.util.stream.Stream;
import org.cellbroadcast.warning.Warning;
import org.cellbroadcast.warnings.store.StoredWarning;
import org.jspecify.annotations.Nullable;

/**
 * All that a change would do, worked out before any of it is stored.
 *
 * @param request what the warning's history is to keep of the change
 * @param effects what starts, changes or stops in which cells, in this warning and in any other
 * @param consequences the changes that its sender makes to other warnings with this one
 * @param etws which ETWS warnings it replaces, is replaced by, or has give way
 * @param fault why the change cannot be made. The effects are then those that could be worked out, since a caller is
 *     told that it may not do something before it is told that it cannot
 */
record Plan(
        Action action,
        StoredWarning before,
        StoredWarning after,
        @Nullable Record request,
        List<Effect> effects,
        List<Plan> consequences,
        EtwsReplacements.Outcome etws,
        @Nullable RuntimeException fault) {

    /** The history and the audit log name a change by these words. */
    enum Action {
        SEND,
        UPDATE,
        CANCEL,
        STOP_ALL,
        TRIGGER,
        /** What was asked for stays as it is. A pending version may be decided on, or new cells be taken in. */
        NONE;

        boolean makesVersion() {
            return this != TRIGGER && this != NONE;
        }
    }

    static Plan of(
            Action action,
            StoredWarning before,
            StoredWarning after,
            @Nullable Record request,
            Stream<Effect> effects) {
        return new Plan(
                action, before, after, request, effects.toList(), List.of(), EtwsReplacements.Outcome.NONE, null);
    }

    /** A plan that makes no new version. */
    static Plan keepingVersion(StoredWarning before, StoredWarning after, Stream<Effect> effects) {
        return of(Action.NONE, before, after, null, effects);
    }

    static Plan faulty(StoredWarning before, Stream<Effect> effects, RuntimeException fault) {
        return keepingVersion(before, before, effects).failingWith(fault);
    }

    /** Returns the warning as it would be, or throws the fault. */
    Warning outcome() {
        if (fault != null) {
            throw fault;
        }
        return after.warning();
    }

    boolean isSendOrUpdate() {
        return action == Action.SEND || action == Action.UPDATE;
    }

    /** The fault takes the place of any that the plan had. */
    Plan failingWith(RuntimeException cause) {
        return new Plan(action, before, after, request, effects, consequences, etws, cause);
    }

    /** The same, with more effects for the gate to judge. */
    Plan withEffects(Stream<Effect> more) {
        return new Plan(
                action,
                before,
                after,
                request,
                Stream.concat(effects.stream(), more).toList(),
                consequences,
                etws,
                fault);
    }

    Plan withEtws(EtwsReplacements.Outcome outcome) {
        return new Plan(action, before, after, request, effects, consequences, outcome, fault)
                .withEffects(outcome.effects().stream());
    }

    /** The same, together with changes to other warnings. Their effects and faults count as its own. */
    Plan withConsequences(List<Plan> others) {
        List<Plan> all = Stream.concat(Stream.of(this), others.stream()).toList();
        return new Plan(
                action,
                before,
                after,
                request,
                all.stream().flatMap(it -> it.effects.stream()).toList(),
                Stream.concat(consequences.stream(), others.stream()).toList(),
                etws,
                all.stream()
                        .flatMap(it -> Stream.ofNullable(it.fault))
                        .findFirst()
                        .orElse(null));
    }
}
