package org.cellbroadcast.sim;

import java.time.Clock;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.UUID;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.warning.Timing;

/** The senders of a random history. */
final class RandomSender {
    private static final List<String> CATEGORIES =
            List.of("extreme", "extreme", "extreme", "presidential", "tsunami", "earthquake");

    private final Desk desk;
    private final List<Cell> cells;
    private final Clock clock;
    private final Random random;
    private final Map<UUID, Ask> asks = new LinkedHashMap<>();
    private int texts;

    RandomSender(Desk desk, List<Cell> cells, Clock clock, Random random) {
        this.desk = desk;
        this.cells = cells;
        this.clock = clock;
        this.random = random;
    }

    /** Sends, updates or cancels a warning, or orders a Stop-All. Returns why the desk refused, if it did. */
    Optional<String> act() {
        UUID id = asks.isEmpty() ? null : pick(List.copyOf(asks.keySet()));
        try {
            switch (id == null ? 0 : random.nextInt(13)) {
                case 0, 1, 2 -> {
                    Ask ask = Ask.of(pick(CATEGORIES)).saying(text()).in(area()).timed(timing());
                    ask = random.nextInt(4) == 0 && ask.category().equals("extreme") ? ask.and("de", text()) : ask;
                    asks.put(desk.send(ask), ask);
                }
                case 3, 4 -> update(id, asks.get(id).saying(text()));
                case 5, 6, 7 -> update(id, asks.get(id).in(area()));
                case 8 -> update(id, asks.get(id).timed(timing()));
                case 9, 10 -> desk.cancel(id, List.of(), null);
                case 11 -> desk.cancel(id, List.of(), area());
                default -> desk.stopAll(area());
            }
            return Optional.empty();
        } catch (Refusal refusal) {
            return Optional.of(refusal.getMessage());
        }
    }

    private void update(UUID id, Ask ask) {
        desk.update(id, ask);
        asks.put(id, ask);
    }

    private String text() {
        return "Text " + texts++;
    }

    private Area area() {
        return switch (random.nextInt(6)) {
            case 0 -> Area.WHOLE_NETWORK;
            case 1, 2 ->
                Area.of(pick(cells).route().trackingArea(), pick(cells).route().trackingArea());
            default -> Area.of(pick(cells).id(), pick(cells).id(), pick(cells).id());
        };
    }

    /** An end is either before the history's own or long after it. */
    private Timing timing() {
        Instant now = clock.instant();
        Instant start = random.nextInt(8) == 0 ? now.plusSeconds(10) : null;
        Instant expiry = random.nextInt(3) > 0 ? null : now.plusSeconds(random.nextBoolean() ? 20 : 7200);
        return new Timing(pick(List.of(10, 30, 60)), 0, start, expiry);
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
