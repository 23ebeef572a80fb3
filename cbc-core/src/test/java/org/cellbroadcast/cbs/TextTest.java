package org.cellbroadcast.cbs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.tuple;

import java.text.Normalizer;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Expected octets are worked out from TS 23.038; none comes from the encoder. */
class TextTest {
    private static final String GSM7 =
            "@£$¥èéùìòÇ\nØøÅåΔ_ΦΓΛΩΠΨΣΘΞÆæßÉ !\"#¤%&'()*+,-./019:;<=>?¡AZÄÖÑÜ§¿azäöñüà\f^{}\\[~]|€";

    private static Content encode(String language, String text) {
        return TextEncoder.of(language).encode(text).content();
    }

    private static List<String> pages(String language, String text) {
        return encode(language, text).read().orElseThrow().pages();
    }

    @Test
    void aPageIsFilledWithCarriageReturnsAndItsLengthCountsOctets() {
        assertThat(encode("en", "Test").toCbData().toString())
                .startsWith("01" + "d4f29cde68341a8d46a3d1")
                .endsWith("46a3d100" + "04")
                .hasSize(2 * 84);
    }

    @ParameterizedTest
    @CsvSource({
        "de, 00", "en, 01", "it, 02", "fr, 03", "es, 04", "nl, 05", "sv, 06", "da, 07", "pt, 08", "fi, 09", "no, 0A",
        "nb, 0A", "el, 0B", "tr, 0C", "hu, 0D", "pl, 0E", "cs, 20", "is, 24", "he, 10", "ar, 10", "ru, 10", "cy, 10",
        "fil, 0F"
    })
    void theCodingNamesTheLanguageWhereHandsetsAgreeOnIt(String language, String coding) {
        assertThat(encode(language, "112").coding().value()).isEqualTo(Integer.parseInt(coding, 16));
    }

    @Test
    void everyPageCarriesTheLanguagePrefix() {
        // c y CR is 63 79 0D, packed from the low bits up.
        assertThat(encode("cy", "@".repeat(91)).pages())
                .hasSize(2)
                .allMatch(page -> page.octets().toString().startsWith("e37c03"));
        assertThat(encode("en", "ŵ".repeat(41)).pages())
                .extracting(page -> page.octets().toString(), Page::used)
                .containsExactly(tuple("6537" + "0175".repeat(40), 82), tuple("6537" + "0175" + "000d".repeat(39), 4));
    }

    @ParameterizedTest
    @CsvSource({
        "x, 1, 1",
        "x, 7, 1",
        "x, 92, 1",
        "x, 93, 1",
        "x, 94, 2",
        "@, 8, 1",
        "@, 93, 1",
        "x, 1395, 15",
        "€, 46, 1",
        "€, 47, 2"
    })
    void textsAtTheEdgeOfAPageComeBackExactlyAlsoWithNoLengthOctet(String character, int count, int pages) {
        String text = character.repeat(count);
        Content content = encode("en", text);

        assertThat(content.pages()).hasSize(pages);
        assertThat(content.read().orElseThrow().text()).isEqualTo(text);
        assertThat(GsmPage.join(GsmPage.of(MessageKey.of(1, 1), content))
                        .read()
                        .orElseThrow()
                        .text())
                .isEqualTo(text);
    }

    @Test
    void noEscapeOrSurrogatePairIsSplit() {
        assertThat(pages("en", "x".repeat(92) + "€")).containsExactly("x".repeat(92), "€");
        assertThat(pages("en", "x".repeat(39) + "🌊")).containsExactly("x".repeat(39), "🌊");
        assertThat(encode("en", "€").data()).hasToString("9b72");
    }

    @Test
    void inputIsNormalised() {
        EncodedText encoded = TextEncoder.of("fr").encode("\uFEFFe\u0301vacuez\r\nvite");

        assertThat(encoded.text()).isEqualTo("évacuez\nvite");
        assertThat(encoded.forcingUcs2()).isEmpty();
        assertThat(pages("cy", "w\u0302 ŷ\r\nx")).containsExactly("ŵ ŷ\nx");
    }

    @Test
    void curlyQuotesCostUcs2UnlessTheyMayBeReplacedAndThatIsEnough() {
        TextEncoder plain = new TextEncoder("en", false, true, null);

        assertThat(TextEncoder.of("en").encode("Don’t – “stay”").forcingUcs2()).containsExactly("’", "–", "“", "”");
        assertThat(plain.encode("Don’t –\u00A0“stay”").text()).isEqualTo("Don't - \"stay\"");
        assertThat(plain.encode("Don’t ŵ").text()).isEqualTo("Don’t ŵ");
    }

    @Test
    void aLocalTextGoesWithoutItsPrefixOnlyWhenItMust() {
        assertThat(encode("ja", "水".repeat(600)).coding().value()).isEqualTo(0x11);
        assertThat(encode("ja", "水".repeat(615)).coding().value()).isEqualTo(0x48);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new TextEncoder("ja", true, false, null).encode("水".repeat(601)))
                .withMessageContaining("only 600 fit");
    }

    @Test
    void anInvisibleCharacterThatMakesATextTooLongIsNamed() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> encode("en", "10\u00a0km ŵ\u00ad" + "x".repeat(700)))
                .withMessageContaining("needs for U+00A0 ŵ U+00AD)");
    }

    @ParameterizedTest
    @CsvSource({"x, 0, 50", "x, 3, 53", "ŵ, 1, 59"})
    void aMessageClassTakesTheGeneralCoding(String text, int messageClass, String coding) {
        assertThat(new TextEncoder("en", false, false, messageClass)
                        .encode(text)
                        .content()
                        .coding()
                        .value())
                .isEqualTo(Integer.parseInt(coding, 16));
    }

    @Provide
    Arbitrary<String> texts() {
        Arbitrary<String> gsm7 = Arbitraries.of(GSM7.split(""));
        Arbitrary<String> awkward =
                Arbitraries.of("\r", "\r\n", "🌊", "\uFEFF", "e\u0301", "ŵ", "水", "\u0D0D", "\u200F", "\t");
        Arbitrary<String> any = Arbitraries.integers().between(0xA0, 0xD7FF).map(Character::toString);
        return Arbitraries.oneOf(
                        gsm7.list().ofMaxSize(1100),
                        Arbitraries.oneOf(gsm7, awkward, any).list().ofMaxSize(500))
                .map(parts -> String.join("", parts)
                        + "x".repeat(1 + parts.size() % 2)
                        + (parts.isEmpty() ? "" : parts.get(0)));
    }

    @Provide
    Arbitrary<String> languages() {
        return Arbitraries.of("en", "cs", "cy", "fil");
    }

    @Property(seed = "23041", tries = 1500)
    void anyTextThatIsAcceptedIsDisplayedExactlyInEveryFormat(
            @ForAll("texts") String text, @ForAll("languages") String language) {
        String expected =
                Normalizer.normalize(text.replace("\uFEFF", "").replaceAll("\r\n?", "\n"), Normalizer.Form.NFC);
        MessageKey key = MessageKey.of(4371, 1);

        Content content = encode(language, text);

        Content umts =
                UmtsMessage.decode(new UmtsMessage(key, content).encode()).content();
        Content gsm = GsmPage.join(GsmPage.of(key, content).stream()
                .map(page -> GsmPage.decode(page.encode()))
                .toList());
        assertThat(List.of(umts, gsm))
                .allSatisfy(received ->
                        assertThat(received.read().orElseThrow().text()).isEqualTo(expected));
    }
}
