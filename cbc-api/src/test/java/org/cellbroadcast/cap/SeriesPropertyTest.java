package org.cellbroadcast.cap;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.testing.Cap;
import org.cellbroadcast.testing.Rest;
import org.junit.jupiter.api.Test;

/**
 * Random graphs of Alerts, Updates and Cancels, delivered in random order and partly twice. The model is the sender's own
 * list of what is in force, which it keeps while it writes the messages one after another.
 */
class SeriesPropertyTest extends SenderTest {
    private static final int GRAPHS = Integer.getInteger("cbc.graphs", 30);
    private static final int STEPS = 6;

    /** A Cancel has no text. Its towns are those from the first to the last. */
    private record Sent(String id, int second, List<Sent> targets, String text, int first, int last) {
        Stream<Sent> ancestors() {
            return targets.stream()
                    .flatMap(it -> Stream.concat(it.ancestors(), Stream.of(it)))
                    .distinct();
        }

        /** A polygon reaches a quarter of the way to the next town. */
        boolean mostlyMeets(Sent other) {
            double shared = Math.min(last, other.last) - Math.max(first, other.first) + 0.5;
            return shared > (Math.min(last - first, other.last - other.first) + 0.5) / 2;
        }

        @Override
        public String toString() {
            return "%s@%s%s '%s' %s-%s"
                    .formatted(id, second, targets.stream().map(Sent::id).toList(), text, first, last);
        }
    }

    private static final class Sender {
        final Random random;
        final String name;
        final List<Sent> sent = new ArrayList<>();
        final List<Sent> inForce = new ArrayList<>();
        final Set<String> did = new TreeSet<>();
        /** The texts that have come back to a branch which had gone on to another. */
        final Set<String> returning = new HashSet<>();

        int second;

        Sender(int seed) {
            random = new Random(seed * 7919L);
            name = "g" + seed;
        }

        void step() {
            second++;
            List<Sent> heads = new ArrayList<>(inForce);
            Collections.shuffle(heads, random);
            int choice = heads.isEmpty() ? 0 : random.nextInt(12);
            if (choice == 0) {
                write("alert", List.of(), null, 1 + random.nextInt(2), 3 + random.nextInt(2));
                return;
            }
            Sent head = heads.get(0);
            if (choice < 5 && head.last > head.first) {
                int border = head.first + random.nextInt(head.last - head.first);
                if (choice == 4) {
                    cancel("shrink", head);
                } else {
                    write("fork", List.of(head), head, border + 1, head.last);
                }
                write("update", List.of(head), head, head.first, border);
            } else if (choice < 7 && heads.size() > 1) {
                Sent other = heads.get(1);
                write(
                        "merge",
                        List.of(head, other),
                        head,
                        Math.min(head.first, other.first),
                        Math.max(head.last, other.last));
            } else if (choice == 7 && !head.targets.isEmpty()) {
                write(
                        "sibling",
                        head.targets.subList(0, 1),
                        null,
                        head.first,
                        head.first + random.nextInt(TOWNS - head.first + 1));
            } else if (choice == 8) {
                cancel("cancel", head);
            } else if (choice == 9 && !head.targets.isEmpty() && sent.size() > 4) {
                cancel("cancel of an ancestor", head.targets.get(0));
            } else {
                write("update", List.of(head), head, head.first, Math.min(TOWNS, head.last + random.nextInt(2)));
            }
        }

        /** It keeps the text of the given message half of the time. */
        private void write(String what, List<Sent> targets, Sent like, int first, int last) {
            String id = name + "-" + sent.size();
            Sent next = new Sent(
                    id, second, targets, like != null && random.nextBoolean() ? like.text : "Text " + id, first, last);
            inForce.removeIf(it -> targets.contains(it)
                    || (it.second < second && it.ancestors().anyMatch(targets::contains) && it.mostlyMeets(next)));
            if (targets.stream()
                    .anyMatch(it -> !it.text.equals(next.text)
                            && it.ancestors().anyMatch(older -> older.text.equals(next.text)))) {
                returning.add(next.text);
                did.add("return");
            }
            inForce.add(next);
            sent.add(next);
            did.add(what);
        }

        private void cancel(String what, Sent target) {
            inForce.removeIf(it -> it.equals(target) || it.ancestors().anyMatch(target::equals));
            sent.add(new Sent(name + "-" + sent.size(), second, List.of(target), "", 1, 1));
            did.add(what);
        }

        String[] onAir() {
            return IntStream.rangeClosed(1, TOWNS)
                    .mapToObj(town -> inForce.stream()
                            .filter(it -> it.first <= town && town <= it.last)
                            .map(Sent::text)
                            .distinct()
                            .sorted()
                            .collect(joining(" + ")))
                    .toArray(String[]::new);
        }
    }

    private Cap capOf(Sent message, boolean withHistory) {
        Cap template = file("fork-2-west");
        Instant start = Instant.parse(template.get("sent"));
        return template.with("identifier", message.id)
                .with("sent", start.plusSeconds(message.second).toString())
                .with("msgType", message.text.isEmpty() ? "Cancel" : message.targets.isEmpty() ? "Alert" : "Update")
                .with(
                        "references",
                        (withHistory ? message.ancestors() : message.targets.stream())
                                .map(it -> template.get("sender") + "," + it.id + "," + start.plusSeconds(it.second))
                                .collect(joining(" ")))
                .with("headline", message.text)
                .with("polygon", polygon(message.first, message.last));
    }

    /**
     * The texts that were shown again without a reason. One reason is that another text has taken their place in between, or may
     * have done so for all that had arrived. The other is a Cancel before a gap, after which the same words may tell of a new event.
     *
     * @param withGaps the order of arrival, if a message can have come with no known link to the earlier ones
     */
    private static List<String> repeats(List<String> shown, Sender sender, List<Sent> withGaps) {
        Set<String> afterCancel = new HashSet<>();
        for (int i = 0; i < withGaps.size(); i++) {
            Sent next = withGaps.get(i);
            List<Sent> arrived = withGaps.subList(0, i);
            if (arrived.stream()
                    .anyMatch(it ->
                            it.text.isEmpty() && next.targets.stream().anyMatch(parent -> parent.second > it.second))) {
                afterCancel.add(next.text);
            }
        }
        return IntStream.range(1, shown.size())
                .filter(i -> shown.subList(0, i).contains(shown.get(i)) && !afterCancel.contains(shown.get(i)))
                .filter(i -> shown.get(i).equals(shown.get(i - 1))
                        || (withGaps.isEmpty() && !sender.returning.contains(shown.get(i))))
                .mapToObj(shown::get)
                .toList();
    }

    @Test
    void whatIsOnAirIsWhatTheSenderHasInForceAndNoTextIsShownTwice() {
        Set<String> did = new TreeSet<>();
        for (int seed = 0; seed < GRAPHS; seed++) {
            Sender sender = new Sender(seed);
            IntStream.range(0, STEPS).forEach(step -> sender.step());
            did.addAll(sender.did);
            List<Sent> order = new ArrayList<>(sender.sent);
            sender.random.ints(2, 0, order.size()).mapToObj(sender.sent::get).forEach(order::add);
            Collections.shuffle(order, sender.random);
            // References name all earlier messages, or only the last; then they come in any order, or after those that
            // they name.
            boolean withHistory = seed % 3 == 0;
            boolean withGaps = seed % 3 == 1;
            if (!withHistory && !withGaps) {
                order.sort(Comparator.comparingLong(it -> it.ancestors().count()));
            }
            String story = "seed " + seed + ": " + order;

            order.forEach(it -> assertThat(post(capOf(it, withHistory), "").status())
                    .as(story)
                    .isIn(200, 201));

            Rest.eventually(() -> assertThat(onAir()).as(story).containsExactly(sender.onAir()));
            for (int town = 1; town <= TOWNS; town++) {
                List<String> shown = shownIn(town).stream()
                        .filter(text -> text.contains(sender.name + "-"))
                        .toList();
                assertThat(repeats(shown, sender, withGaps ? order : List.of()))
                        .as("%s shown in town %s; %s", shown, town, story)
                        .isEmpty();
            }
            rest.call("POST", "/stop-all?wait=30", "{'area': {'wholeNetwork': true}}")
                    .expect(201);
            awaitOnAir("", "", "", "");
        }
        assertThat(did)
                .containsExactly(
                        "alert",
                        "cancel",
                        "cancel of an ancestor",
                        "fork",
                        "merge",
                        "return",
                        "shrink",
                        "sibling",
                        "update");
    }
}
