package org.cellbroadcast.warning;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.UUID;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Route;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cbs.GeographicalScope;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.cbs.SerialNumber;
import org.cellbroadcast.delivery.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * Hands out serial numbers for one transaction. Handsets drop an MI and SN that they have seen in the last 24 hours
 * (TS 23.041 8.2), so no such pair is given to another text while any other is left.
 */
public final class Serials {
    public static final Duration HANDSET_MEMORY = Duration.ofHours(24);

    /** Codes are read in groups by their last octet, so that the cost does not grow with the day's traffic. */
    private static final int ENDS = 256;

    private static final int ENDS_AT_FIRST = 2;

    private final SerialRegister register;
    private final RandomGenerator random;
    private final Instant now;
    private final Map<MessageIdentifier, Map<Integer, List<SerialRegister.Use>>> uses = new HashMap<>();
    private final Map<UUID, Footprint> allocated = new HashMap<>();

    public Serials(SerialRegister register, RandomGenerator random, Instant now) {
        this.register = register;
        this.random = random;
        this.now = now;
    }

    /**
     * @param predecessor the serial number of the text that this one follows under the same identifier
     * @param own the warning's messages so far, which do not stand in the way of a pinned code
     */
    SerialNumber allocate(
            UUID broadcast, Proposal proposal, @Nullable SerialNumber predecessor, Set<UUID> own, Findings findings) {
        Predicate<SerialNumber> used = pair -> usesOf(proposal.identifier(), pair.messageCode()).stream()
                .anyMatch(use -> use.serial().equals(pair));
        SerialNumber serial;
        if (proposal.pinnedSerial() != null) {
            serial = exactly(proposal, proposal.pinnedSerial(), own, findings);
        } else if (proposal.pinnedCode() != null) {
            serial = pinned(proposal, proposal.pinnedCode(), used, own);
        } else {
            // Of all the pairs that a register may have lost, the next update number is by far the likeliest.
            serial = Optional.ofNullable(predecessor)
                    .filter(old -> !register.mayLackUsesAfter(now.minus(HANDSET_MEMORY)))
                    .filter(proposal::admits)
                    .filter(old -> holders(proposal, old.messageCode(), own).isEmpty())
                    .map(old -> proposal.serial(
                            old.messageCode() % proposal.codes(),
                            (old.updateNumber() + 1) % SerialNumber.UPDATE_NUMBERS))
                    .filter(used.negate())
                    .orElseGet(() -> fresh(proposal, findings));
        }
        usesOf(proposal.identifier(), serial.messageCode()).add(new SerialRegister.Use(broadcast, serial, null));
        allocated.put(broadcast, proposal.area());
        return serial;
    }

    /** Whether an ended message can go on air again as it was: no other has taken its pair or its code since. */
    boolean canResume(Broadcast ended, Proposal proposal, Set<UUID> own) {
        SerialNumber serial = ended.key().serial();
        return holders(proposal, serial.messageCode(), own).isEmpty()
                && usesOf(proposal.identifier(), serial.messageCode()).stream()
                        .noneMatch(use ->
                                use.serial().equals(serial) && !use.broadcast().equals(ended.id()));
    }

    /** Looks at ever more codes, from a random one on, so that a reinstalled or restored CBC is unlikely to repeat what it has forgotten. */
    private SerialNumber fresh(Proposal proposal, Findings findings) {
        MessageIdentifier identifier = proposal.identifier();
        int start = random.nextInt(proposal.codes());
        for (int width = ENDS_AT_FIRST; ; width = Math.min(ENDS, 8 * width)) {
            int ends = width;
            int[] codes = IntStream.range(0, proposal.codes())
                    .filter(step -> step % ENDS < ends)
                    .map(step -> (start + step) % proposal.codes())
                    .toArray();
            read(identifier, Arrays.stream(codes));
            Function<Integer, Stream<SerialRegister.Use>> usesOfCode = code -> usesOf(identifier, code).stream()
                    .filter(use -> use.serial().messageCode() % proposal.codes() == code);
            OptionalInt untouched = Arrays.stream(codes)
                    .filter(code -> usesOfCode.apply(code).findAny().isEmpty())
                    .findFirst();
            if (untouched.isPresent()) {
                return proposal.serial(untouched.getAsInt(), 0);
            }
            if (width == ENDS) {
                register.noteCrowded(identifier);
            } else if (!register.isCrowded(identifier)) {
                continue;
            }
            int[] free = Arrays.stream(codes)
                    .filter(code -> usesOfCode.apply(code).allMatch(use -> use.releasedAt() != null))
                    .toArray();
            Map<SerialNumber, Instant> lastOnAir = Arrays.stream(free)
                    .boxed()
                    .flatMap(usesOfCode)
                    .collect(toMap(
                            SerialRegister.Use::serial,
                            use -> requireNonNull(use.releasedAt()),
                            BinaryOperator.maxBy(Comparator.<Instant>naturalOrder())));
            List<SerialNumber> pairs = IntStream.range(0, SerialNumber.UPDATE_NUMBERS)
                    .boxed()
                    .flatMap(update -> Arrays.stream(free).mapToObj(code -> proposal.serial(code, update)))
                    .toList();
            Optional<SerialNumber> unused =
                    pairs.stream().filter(pair -> !lastOnAir.containsKey(pair)).findFirst();
            if (unused.isPresent() || width == ENDS) {
                return unused.orElseGet(() -> oldest(proposal, pairs, lastOnAir, findings));
            }
        }
    }

    private SerialNumber oldest(
            Proposal proposal, List<SerialNumber> pairs, Map<SerialNumber, Instant> lastOnAir, Findings findings) {
        if (pairs.isEmpty()) {
            throw Refusal.conflict(
                    "category",
                    "all " + proposal.codes() + " message codes of identifier " + proposal.identifier()
                            + " are live; cancel a warning first");
        }
        findings.notice("Every serial number of identifier " + proposal.identifier() + " was on air within 24 hours,"
                + " so the oldest is used again. Handsets that received it then may not show this text.");
        return Collections.min(pairs, Comparator.comparing(serial -> lastOnAir.getOrDefault(serial, now)));
    }

    /** A pinned code may be shared outside its scope, so a message that keeps it is checked again for a new area. */
    void refuseIfHeld(Proposal proposal, int code, Set<UUID> own) {
        for (SerialRegister.Use holder : holders(proposal, code, own)) {
            if (holder.serial().scope() == proposal.scope() && sharesScope(proposal, holder.broadcast())) {
                throw Refusal.conflict(
                        "messageCode",
                        "a live message of identifier " + proposal.identifier() + " holds code " + code
                                + "; cancel it, or leave the code out");
            }
        }
    }

    private SerialNumber pinned(Proposal proposal, int code, Predicate<SerialNumber> used, Set<UUID> own) {
        refuseIfHeld(proposal, code, own);
        int last = IntStream.range(0, SerialNumber.UPDATE_NUMBERS)
                .filter(update -> used.test(proposal.serial(code, update)))
                .max()
                .orElse(-1);
        return IntStream.rangeClosed(1, SerialNumber.UPDATE_NUMBERS)
                .mapToObj(step -> proposal.serial(code, (last + step) % SerialNumber.UPDATE_NUMBERS))
                .filter(used.negate())
                .findFirst()
                .orElseThrow(() -> Refusal.conflict(
                        "messageCode",
                        "all 16 update numbers of code " + code
                                + " were on air within 24 hours, and handsets would drop a repeat; use another code"));
    }

    /** Another text under a pair that handsets remember would not be shown. The same text again harms nobody. */
    private SerialNumber exactly(Proposal proposal, SerialNumber serial, Set<UUID> own, Findings findings) {
        refuseIfHeld(proposal, serial.messageCode(), own);
        for (SerialRegister.Use use : usesOf(proposal.identifier(), serial.messageCode())) {
            if (use.serial().equals(serial)) {
                if (use.releasedAt() == null
                        || register.payloadOf(use.broadcast())
                                .filter(proposal.payload()::isHeardAs)
                                .isEmpty()) {
                    throw Refusal.conflict(
                            "serialNumber",
                            serial + " was on air with identifier " + proposal.identifier()
                                    + " within 24 hours, and handsets would drop this as a repeat; take another update number or message code");
                }
                findings.notice(
                        "This very message was on air within 24 hours. Handsets that received it then do not show it again.");
            }
        }
        return serial;
    }

    /** A code need be unique only within its geographical scope (TS 23.041 9.4.1.2.1). */
    private boolean sharesScope(Proposal proposal, UUID holder) {
        if (proposal.scope() == GeographicalScope.PLMN) {
            return true;
        }
        Footprint theirs = allocated.containsKey(holder) ? allocated.get(holder) : register.reachOf(holder);
        if (proposal.scope() != GeographicalScope.AREA) {
            return theirs.mayMeet(proposal.area());
        }
        List<TrackingArea> areas = theirs.byRoute().keySet().stream()
                .map(Route::trackingArea)
                .filter(Objects::nonNull)
                .toList();
        return theirs.union(Footprint.of(TargetSet.of(areas))).mayMeet(proposal.area());
    }

    private List<SerialRegister.Use> holders(Proposal proposal, int code, Set<UUID> own) {
        return usesOf(proposal.identifier(), code).stream()
                .filter(use -> use.releasedAt() == null && !own.contains(use.broadcast()))
                .filter(use -> use.serial().messageCode() % proposal.codes() == code % proposal.codes())
                .toList();
    }

    /** Of all codes that end like this one. */
    private List<SerialRegister.Use> usesOf(MessageIdentifier identifier, int code) {
        return requireNonNull(read(identifier, IntStream.of(code)).get(code % ENDS));
    }

    private Map<Integer, List<SerialRegister.Use>> read(MessageIdentifier identifier, IntStream codes) {
        Map<Integer, List<SerialRegister.Use>> known = uses.computeIfAbsent(identifier, key -> new HashMap<>());
        Set<Integer> missing = codes.map(code -> code % ENDS)
                .filter(end -> !known.containsKey(end))
                .boxed()
                .collect(toSet());
        if (!missing.isEmpty()) {
            missing.forEach(end -> known.put(end, new ArrayList<>()));
            register.uses(identifier, now.minus(HANDSET_MEMORY), missing)
                    .forEach(use -> requireNonNull(known.get(use.serial().messageCode() % ENDS))
                            .add(use));
        }
        return known;
    }
}
