package org.cellbroadcast.warning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.cbs.Content;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ComposerTest {
    private final Findings findings = new Findings();

    private List<Integer> identifiers(String category, String... languages) {
        List<Draft.Text> texts = IntStream.range(0, languages.length)
                .mapToObj(i -> new Draft.Text(
                        i, languages[i].replace("+", ""), "112", null, null, null, languages[i].startsWith("+")))
                .toList();
        Draft draft = new Draft(
                Classification.of(category), texts, null, Area.WHOLE_NETWORK, Timing.DEFAULT, Draft.Options.DEFAULT);
        return Composer.compose(draft, Policy.DEFAULT, Inventory.EMPTY, Instant.EPOCH, findings).stream()
                .map(it -> it.identifier().value())
                .toList();
    }

    @ParameterizedTest
    @CsvSource({
        "presidential, 4370, 4383",
        "extreme, 4371, 4384",
        "severe, 4375, 4388",
        "amber, 4379, 4392",
        "monthly-test, 4380, 4393",
        "exercise, 4381, 4394",
        "operator, 4382, 4395",
        "public-safety, 4396, 4397",
        "local-test, 4398, 4399",
        "eu-level-1, 4370, 4383",
        "eu-level-2, 4371, 4384",
        "eu-level-3, 4375, 4388",
        "eu-level-4, 4396, 4397",
        "eu-amber, 4379, 4392",
        "kpas-class-0, 4370, 4383",
        "kpas-public-safety, 4372, 4385",
        "' Extreme ', 4371, 4384"
    })
    void theLocalLanguageTakesTheMainIdentifierAndAnotherItsTwin(String category, int main, int twin) {
        assertThat(identifiers(category, "de", "en-GB")).containsExactly(twin, main);
        assertThat(findings.notices()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "earthquake, 4352",
        "tsunami, 4353",
        "earthquake-tsunami, 4354",
        "etws-test, 4355",
        "etws-other, 4356",
        "info, 6400"
    })
    void classesWithNoTwin(String category, int identifier) {
        assertThat(identifiers(category, "ja")).containsExactly(identifier);
    }

    @ParameterizedTest
    @CsvSource({
        "Extreme, Immediate, Observed, 4371, extreme", "Extreme, Immediate, Likely, 4372, extreme",
                "Extreme, Expected, Observed, 4373, severe", "Extreme, Expected, Likely, 4374, severe",
        "Severe, Immediate, Observed, 4375, severe", "Severe, Immediate, Likely, 4376, severe",
                "SEVERE, expected, Observed, 4377, severe", "Severe, Expected, Likely, 4378, severe"
    })
    void theCapTriplePicksWithinItsCategoryAndChangesNoOther(
            String severity, String urgency, String certainty, int identifier, String category) {
        Function<String, Integer> with = name -> new Classification(name, severity, urgency, certainty, null)
                .identifier()
                .value();

        assertThat(new Classification(null, severity, urgency, certainty, null)
                        .withCategory(category)
                        .identifier()
                        .value())
                .isEqualTo(identifier);
        assertThat(Stream.of(null, category, "exercise").map(with)).containsExactly(identifier, identifier, 4381);
        assertThatThrownBy(() -> with.apply(category.equals("severe") ? "extreme" : "severe"))
                .isInstanceOf(Refusal.class);
    }

    @Test
    void withNoLocalTextTheFirstIsMadeVisibleUnlessItIsMarkedAdditional() {
        assertThat(identifiers("extreme", "+de")).containsExactly(4384);
        assertThat(findings.notices()).isEmpty();
        assertThat(identifiers("extreme", "de", "fr")).containsExactly(4371, 4384);
        assertThat(findings.notices()).singleElement().asString().contains("'de' takes the main identifier");
    }

    private Content.Reading readingOf(String language, String words, boolean additional) {
        Draft draft = new Draft(
                Classification.of("presidential"),
                List.of(new Draft.Text(0, language, words, null, null, null, additional)),
                null,
                Area.WHOLE_NETWORK,
                Timing.DEFAULT,
                Draft.Options.DEFAULT);
        return Composer.compose(draft, Policy.DEFAULT, Inventory.EMPTY, Instant.EPOCH, findings)
                .get(0)
                .payload()
                .content()
                .read()
                .orElseThrow();
    }

    @ParameterizedTest
    @CsvSource({"no, nb, nb", "no-NO, nb, nb", "nn, nn, nn", "tl, , ", "mo, ro, ro", "he, he, ", "iw, iw, ", "id, id, "
    })
    void aLanguagePrefixIsSpeltAsAndroidDoesOrLeftOut(String language, String main, String additional) {
        assertThat(readingOf(language, "Flom – gå opp", false).language()).isEqualTo(main);
        assertThat(readingOf(language, "Flom – gå opp", true).language()).isEqualTo(additional);
    }

    @Test
    void onlyACharacterBeyondUcs2GetsANotice() {
        readingOf("en", "⚠ Flood", false);
        assertThat(findings.notices()).isEmpty();

        assertThat(readingOf("en", "Flood 🌊", false).text()).isEqualTo("Flood 🌊");
        assertThat(findings.notices()).singleElement().asString().contains("U+1F30A", "emoji");
    }

    @Test
    void aSecondLanguageOfEuInfoSharesItsIdentifierWithANotice() {
        assertThat(identifiers("info", "en", "de")).containsExactly(6400, 6400);
        assertThat(findings.notices()).singleElement().asString().contains("no twin");
    }
}
