package org.cellbroadcast.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.cellbroadcast.sim.Ask.flood;

import java.io.IOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Fence;
import org.cellbroadcast.area.Position;
import org.cellbroadcast.area.Shape;
import org.cellbroadcast.cbs.GsmPage;
import org.cellbroadcast.cbs.LanguageCodes;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.cbs.WarningAreaCoordinates;
import org.cellbroadcast.sim.radio.OnAir;
import org.cellbroadcast.warning.Draft;
import org.cellbroadcast.warning.Timing;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Android's own code judges what has come through the links to the simulated cells. */
@Tag("shared")
class AndroidTest {
    private static final int TEXTS = 200;

    /**
     * @param heardAs the language that Android must report, or null for none
     * @param ranges the first and last of each range of characters
     */
    private record Script(String language, String heardAs, String ranges) {
        String text(Random random, int length) {
            int[] ends = ranges.codePoints().toArray();
            StringBuilder text = new StringBuilder().appendCodePoint(ends[0]);
            while (text.length() < length) {
                int range = 2 * random.nextInt(ends.length / 2);
                int pick = random.nextInt(30);
                text.appendCodePoint(
                        pick == 0 ? '\n' : pick < 4 ? ' ' : random.nextInt(ends[range], ends[range + 1] + 1));
            }
            return Normalizer.normalize(text, Normalizer.Form.NFC);
        }
    }

    private static final List<Script> SCRIPTS = List.of(
            new Script("en", "en", "az@Z!?"),
            new Script("de", "de", "azääßß€€[^{~"),
            new Script("cy", "cy", "az@@€€{~"),
            new Script("is", "is", "azææ"),
            new Script("no", "nb", "azååøø"),
            new Script("no", "nb", "azåå––"),
            new Script("tl", null, "azññ"),
            new Script("tl", null, "az“”"),
            new Script("pl", "pl", "ąż"),
            new Script("vi", "vi", "ạỹaz"),
            new Script("el", "el", "αωΑΡ"),
            new Script("uk", "uk", "аяєї"),
            new Script("he", "he", "את"),
            new Script("ar", "ar", "ءغ٠٩"),
            new Script("hi", "hi", "कहाौ"),
            new Script("ta", "ta", "யஹ"),
            new Script("th", "th", "กฺ"),
            new Script("am", "am", "ሀቈ"),
            new Script("ka", "ka", "აჰ"),
            new Script("zh", "zh", "一龥𠀀𠃿"),
            new Script("ja", "ja", "ぁんァン一龥"),
            new Script("ko", "ko", "가힣"),
            new Script("fr", "fr", "az🌀🌿"),
            new Script("und", null, "azаяαω"));

    @AutoClose
    private static final Android ANDROID = new Android();

    private static List<Octets> framesOf(Lab lab, UUID warning) {
        return onAir(lab, warning).frames(lab.wire.technology);
    }

    private static OnAir onAir(Lab lab, UUID warning) {
        return lab.network.radio().onAir(lab.cellIn(lab.riverside)).stream()
                .filter(it -> it.key().equals(lab.key(warning)))
                .findFirst()
                .orElseThrow();
    }

    private static Ask ask(Lab lab, String category, String language, String text, Integer messageClass) {
        return new Ask(
                category,
                List.of(new Draft.Text(0, language, text, null, null, null, false)),
                Area.of(lab.cellIn(lab.riverside)),
                Timing.DEFAULT,
                new Draft.Options(null, null, null, null, messageClass, null));
    }

    @OnEveryProtocol
    void itsParserReadsRandomTextsInManyScripts(Lab lab) {
        Random random = new Random(23_038 + lab.wire.ordinal());
        for (int i = 0; i < TEXTS; i++) {
            Script script = SCRIPTS.get(i % SCRIPTS.size());
            // Short texts try the ends of the first pages, and long ones up to 15 pages.
            String text = script.text(
                    random,
                    1
                            + random.nextInt(
                                    random.nextBoolean()
                                            ? 100
                                            : script.language().equals("en") ? 1395 : 580));
            Integer messageClass = random.nextInt(8) == 0 ? random.nextInt(4) : null;

            UUID warning = lab.send(ask(lab, "extreme", script.language(), text, messageClass));

            assertThat(ANDROID.read(framesOf(lab, warning)))
                    .as("text %d, in %s", i, script)
                    .isEqualTo(new Android.Reading(
                            4371,
                            lab.key(warning).serial().value(),
                            messageClass == null ? script.heardAs() : null,
                            text,
                            null));
            lab.cancel(warning);
        }
    }

    @OnEveryProtocol
    void itsParserReadsTheTextOfAnEtwsWarning(Lab lab) {
        UUID warning = lab.send(ask(lab, "tsunami", "ja", "津波です。すぐ逃げて。", null));

        // Its words for a primary notification come from resources that the jar cannot load.
        List<Octets> text = framesOf(lab, warning).stream()
                .filter(it -> it.length() >= GsmPage.SIZE)
                .toList();
        assertThat(ANDROID.read(text))
                .isEqualTo(new Android.Reading(4353, lab.key(warning).serial().value(), "ja", "津波です。すぐ逃げて。", 1));
    }

    @Test
    void everyLanguageThatWeRespellIsOneThatAPhoneCanBeSetToOrHasNoPrefix() throws IOException {
        Set<String> phones = ANDROID.languages();

        assertThat(phones).contains("iw", "in").doesNotContain("he", "id", "no", "tl", "mo", "sh", "tw");
        assertThat(Stream.of("no", "tl", "mo", "sh", "tw"))
                .map(it -> LanguageCodes.onAir(it, false))
                .isSubsetOf(phones);
        assertThat(Stream.of("he", "id"))
                .map(it -> LanguageCodes.onAir(it, true))
                .containsOnly("und");
    }

    @OnEveryProtocol(
            except = {Wire.CBSP, Wire.SABP},
            because = "2G and 3G carry no shapes")
    void itsGeometryFindsTheWholeRimOfADrawnShapeInside(Lab lab) {
        Random random = new Random(700_041);
        Position mast =
                lab.network.radio().facts(lab.cellIn(lab.riverside)).coverage().position();
        for (int round = 0; round < 30; round++) {
            Position centre =
                    new Position(mast.lat() + random.nextDouble(0.001), mast.lon() + random.nextDouble(0.001));
            Shape drawn =
                    round % 3 == 0 ? new Shape.Circle(centre, 125 * (4 + random.nextInt(8))) : star(centre, random);

            UUID warning = lab.send(flood().in(Area.of(drawn)).geofenced());

            List<Shape> received = WarningAreaCoordinates.decode(
                            onAir(lab, warning).transmission().coordinates())
                    .shapes();
            assertThat(rimOf(drawn)).allMatch(point -> received.stream().anyMatch(it -> ANDROID.contains(it, point)));
            assertThat(received).noneMatch(it -> ANDROID.contains(it, new Position(centre.lat() + 0.02, centre.lon())));
            lab.cancel(warning);
        }
    }

    @Test
    void itsGeometryMisreadsThePolygonThatWeRefuseAndReadsANarrowerOne() {
        Position inside = new Position(5, 45);

        assertThat(ANDROID.contains(band(91), inside)).isFalse();
        assertThatThrownBy(() -> Fence.around(List.of(band(91)), Fence.Limits.WEA))
                .hasMessageContaining("inside out");
        assertThat(ANDROID.contains(
                        Fence.around(List.of(band(89)), Fence.Limits.WEA)
                                .shapes()
                                .get(0),
                        inside))
                .isTrue();
    }

    /** From so many degrees west to as many east, by way of Greenwich. */
    private static Shape band(int lon) {
        return new Shape.Polygon(List.of(
                new Position(0, -lon),
                new Position(0, 0),
                new Position(0, lon),
                new Position(10, lon),
                new Position(10, 0),
                new Position(10, -lon),
                new Position(0, -lon)));
    }

    private static Shape star(Position centre, Random random) {
        int corners = 4 + random.nextInt(40);
        List<Position> ring = new ArrayList<>();
        for (int i = 0; i < corners; i++) {
            double radius = random.nextDouble(0.005, 0.015);
            double angle = 2 * Math.PI * i / corners;
            ring.add(new Position(centre.lat() + radius * Math.sin(angle), centre.lon() + radius * Math.cos(angle)));
        }
        ring.add(ring.get(0));
        return new Shape.Polygon(ring);
    }

    /** A polygon's corners and the middles of its edges, or points less than a metre inside a circle. */
    private static List<Position> rimOf(Shape shape) {
        if (shape instanceof Shape.Circle circle) {
            double north = (circle.radiusMeters() - 0.5) / 111_195;
            double east = north / Math.cos(Math.toRadians(circle.centre().lat()));
            return IntStream.range(0, 24)
                    .mapToObj(i -> new Position(
                            circle.centre().lat() + north * Math.sin(i * Math.PI / 12),
                            circle.centre().lon() + east * Math.cos(i * Math.PI / 12)))
                    .toList();
        }
        List<Position> ring = ((Shape.Polygon) shape).shell();
        return IntStream.range(1, ring.size())
                .boxed()
                .flatMap(i -> Stream.of(
                        ring.get(i),
                        new Position(
                                (ring.get(i - 1).lat() + ring.get(i).lat()) / 2,
                                (ring.get(i - 1).lon() + ring.get(i).lon()) / 2)))
                .toList();
    }
}
