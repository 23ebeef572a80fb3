package org.cellbroadcast.sim.radio;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.Position;
import org.cellbroadcast.area.Shape;
import org.cellbroadcast.cbs.Catalogue;
import org.cellbroadcast.cbs.Content;
import org.cellbroadcast.cbs.EtwsFlags;
import org.cellbroadcast.cbs.EtwsPrimary;
import org.cellbroadcast.cbs.GeofenceTrigger;
import org.cellbroadcast.cbs.GsmPage;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.cbs.UmtsMessage;
import org.cellbroadcast.cbs.WarningAreaCoordinates;
import org.jspecify.annotations.Nullable;

/** Receives cell broadcasts as TS 23.041 clause 8 and Android do, and remembers what it showed. */
public final class Handset {
    private static final Duration MEMORY = Duration.ofHours(24);
    private static final int MAX_REMEMBERED = 4096;
    private static final int MAX_PRIMARY_OCTETS = 56;

    /**
     * What its user has set.
     *
     * @param searchList the identifiers to receive besides those that cannot be switched off; absent for all
     * @param languages the additional languages to show; absent for all
     * @param forTesting whether it is an operator's test device, which shows ETWS tests
     */
    public record Preferences(
            Plmn home,
            @Nullable Set<Integer> searchList,
            Set<Integer> optedOut,
            @Nullable Set<String> languages,
            boolean forTesting) {
        public static Preferences of(Plmn home) {
            return new Preferences(home, null, Set.of(), null, false);
        }
    }

    /**
     * An alert on the screen.
     *
     * @param text for a primary notification, the name of its type
     * @param flags present for ETWS
     */
    public record Alert(
            MessageKey key,
            boolean primary,
            @Nullable String language,
            String text,
            @Nullable EtwsFlags flags,
            Instant at) {}

    /** The place is the PLMN, tracking area or cell, as the message's geographical scope says. */
    private record Identity(MessageKey key, boolean primary, String place) {}

    private record Fenced(Alert alert, List<Shape> shapes) {}

    private final Preferences preferences;
    private final Map<Identity, Instant> received = new LinkedHashMap<>();
    private final Map<Identity, Map<Integer, GsmPage>> partial = new HashMap<>();
    private final Map<MessageKey, Fenced> withheld = new HashMap<>();
    private final Deque<Alert> shown = new ArrayDeque<>();
    private @Nullable Position position;

    public Handset(Preferences preferences) {
        this.preferences = preferences;
    }

    public synchronized List<Alert> shown() {
        return List.copyOf(shown);
    }

    /** The position is looked at when an alert or a trigger arrives, and not in between. */
    synchronized void moveTo(@Nullable Position next) {
        position = next;
    }

    /** Takes a primary notification, a GSM page or a whole message, told apart by size. Malformed ones are dropped. */
    public synchronized void receive(Octets frame, @Nullable Octets coordinates, Cell cell, Instant now) {
        received.values().removeIf(at -> !at.plus(MEMORY).isAfter(now));
        withheld.values().removeIf(fenced -> !fenced.alert().at().plus(MEMORY).isAfter(now));
        if (frame.length() <= MAX_PRIMARY_OCTETS) {
            parse(() -> EtwsPrimary.decode(frame, EtwsPrimary.Layout.GSM))
                    .ifPresent(primary -> take(primary, cell, now));
        } else {
            (frame.length() <= GsmPage.SIZE
                            ? parse(() -> GsmPage.decode(frame)).flatMap(page -> collect(page, cell))
                            : parse(() -> UmtsMessage.decode(frame)))
                    .ifPresent(message -> take(message, coordinates, cell, now));
        }
    }

    private void take(EtwsPrimary primary, Cell cell, Instant now) {
        MessageKey key = primary.key();
        if (key.identifier().isEtws() && wants(key.identifier(), cell) && isNew(identity(key, true, cell), now)) {
            show(new Alert(
                    key, true, null, primary.type().name(), primary.type().flags(), now));
        }
    }

    private Optional<UmtsMessage> collect(GsmPage page, Cell cell) {
        Identity identity = identity(page.key(), false, cell);
        Map<Integer, GsmPage> pages = partial.computeIfAbsent(identity, key -> new HashMap<>());
        pages.values().removeIf(other -> other.total() != page.total());
        pages.put(page.number(), page);
        if (pages.size() < page.total()) {
            return Optional.empty();
        }
        partial.remove(identity);
        return Optional.of(new UmtsMessage(page.key(), GsmPage.join(pages.values())));
    }

    private void take(UmtsMessage message, @Nullable Octets coordinates, Cell cell, Instant now) {
        MessageKey key = message.key();
        MessageIdentifier identifier = key.identifier();
        if (identifier.equals(MessageIdentifier.GEOFENCE_TRIGGER)) {
            if (isNew(identity(key, false, cell), now)) {
                parse(() -> GeofenceTrigger.decode(message.content())).ifPresent(trigger -> checkAgain(trigger, now));
            }
            return;
        }
        Content.Reading reading = message.content().read().orElse(null);
        if (reading == null
                || !wants(identifier, cell)
                || !reads(identifier, reading.language())
                || !isNew(identity(key, false, cell), now)) {
            return;
        }
        EtwsFlags flags = identifier.isEtws() ? EtwsFlags.of(key.serial()) : null;
        Alert alert = new Alert(key, false, reading.language(), reading.text(), flags, now);
        // Only SIB12 and SIB8 carry shapes, and ETWS is in neither. Shapes that cannot be read restrict nothing.
        List<Shape> shapes = Optional.ofNullable(coordinates)
                .filter(octets -> !identifier.isEtws())
                .flatMap(octets ->
                        parse(() -> WarningAreaCoordinates.decode(octets).shapes()))
                .orElse(List.of());
        if (isInside(shapes)) {
            show(alert);
        } else {
            withheld.put(key, new Fenced(alert, shapes));
        }
    }

    private void checkAgain(GeofenceTrigger trigger, Instant now) {
        for (MessageKey key : trigger.alerts()) {
            Fenced fenced = withheld.get(key);
            if (fenced != null && isInside(fenced.shapes())) {
                withheld.remove(key);
                Alert alert = fenced.alert();
                show(new Alert(key, false, alert.language(), alert.text(), alert.flags(), now));
            }
        }
    }

    /** A handset that cannot find its position shows the alert. */
    private boolean isInside(List<Shape> shapes) {
        Position here = position;
        return here == null || shapes.isEmpty() || shapes.stream().anyMatch(shape -> shape.contains(here));
    }

    private boolean wants(MessageIdentifier identifier, Cell cell) {
        if (identifier.isPresidential()) {
            return true;
        }
        Set<Integer> searchList = preferences.searchList();
        // The other identifiers that a user cannot switch off are for the SIM, and are never shown.
        return Catalogue.entryOf(identifier).optOut()
                && (searchList == null || searchList.contains(identifier.value()))
                && !preferences.optedOut().contains(identifier.value())
                && (!identifier.isOperatorSpecific() || cell.id().plmn().equals(preferences.home()))
                && (!identifier.isEtws() || !identifier.isTest() || preferences.forTesting());
    }

    /** Android shows a text that names no language. */
    private boolean reads(MessageIdentifier identifier, @Nullable String language) {
        Set<String> languages = preferences.languages();
        return !identifier.isAdditionalLanguage()
                || languages == null
                || language == null
                || languages.contains(language);
    }

    private boolean isNew(Identity identity, Instant now) {
        if (received.size() >= MAX_REMEMBERED && !received.containsKey(identity)) {
            received.remove(received.keySet().iterator().next());
        }
        return received.putIfAbsent(identity, now) == null;
    }

    private void show(Alert alert) {
        if (shown.size() == MAX_REMEMBERED) {
            shown.remove();
        }
        shown.add(alert);
    }

    private static Identity identity(MessageKey key, boolean primary, Cell cell) {
        return new Identity(
                key,
                primary,
                switch (key.serial().scope()) {
                    case PLMN -> cell.id().plmn().toString();
                    case AREA -> String.valueOf(cell.route().trackingArea());
                    case CELL, CELL_IMMEDIATE -> cell.id().toString();
                });
    }

    private static <T> Optional<T> parse(Supplier<T> decoder) {
        try {
            return Optional.of(decoder.get());
        } catch (IllegalArgumentException malformed) {
            return Optional.empty();
        }
    }
}
