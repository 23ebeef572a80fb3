package org.cellbroadcast.audit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RedactionTest {
    private static final String KEY = "sec/\"ret\"&key+\u00f8=";

    private record Detail(String reason, List<String> texts, long cells) {}

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16"})
    void theConfiguredKeyIsBlankedInEachSpellingAndNothingElseChanges(String encoding) {
        Charset charset = Charset.forName(encoding);
        for (String spelling : List.of(
                KEY,
                "sec/\\\"ret\\\"&key+\u00f8=",
                "sec/&quot;ret&quot;&amp;key+\u00f8=",
                "sec%2F%22ret%22%26key%2B%C3%B8%3D")) {
            byte[] kept = new Redaction(KEY).of(("H\u00f8y " + spelling + " vann").getBytes(charset));

            assertThat(new String(kept, charset)).matches("H\u00f8y \\.+ vann");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {KEY, "cbc_0123456789abcdef0123456789abcdef0123456789abcdef"})
    void aKeyThatIsCutOffWithItsDocumentIsBlankedToo(String key) {
        byte[] kept = new Redaction(KEY).of(("key: " + key.substring(0, key.length() - 1)).getBytes(UTF_8));

        assertThat(new String(kept, UTF_8)).matches("key: (cbc_)?\\.+");
    }

    @Test
    void aDetailStaysJsonWhenTheKeyLooksLikeANumber() {
        assertThat(new Redaction("12345678").of(new Detail("not 12345678", List.of("12345678"), 12345678)))
                .isEqualTo("{\"reason\":\"not ........\",\"texts\":[\"........\"],\"cells\":12345678}");
    }

    @Test
    void aKeyAsShortAsAWordSpoilsNoText() {
        assertThat(new Redaction("test").of("This is a test")).isEqualTo("This is a test");
    }
}
