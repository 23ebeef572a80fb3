package org.cellbroadcast.text;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import java.util.stream.IntStream;
import org.cellbroadcast.testing.Rest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class YamlTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            a: no\\nb: 006037\\nc: 12:30\\nd: 2027-01-15T10:00:00Z | {'a': 'no', 'b': '006037', 'c': '12:30', 'd': '2027-01-15T10:00:00Z'}
            a: [60, -1.5, True, ~, "7"] # note | {'a': [60, -1.5, true, null, '7']}
            name: Spring drill  # change this each year | {'name': 'Spring drill'}
            name: Drill #later\\n  # more | {'name': 'Drill'}
            text: &flood Move now\\nb: *flood | {'text': 'Move now', 'b': 'Move now'}
            a: &flood Move now\\ntext: *flood | {'a': 'Move now', 'text': 'Move now'}
            a: &x {b: 1, c: 2}\\nd: {c: 3, <<: *x} | {'a': {'b': 1, 'c': 2}, 'd': {'b': 1, 'c': 3}}
            ---\\ntext: "Call #112"\\n--- | {'text': 'Call #112'}
            """)
    void readsAsTheJsonThatItStandsFor(String yaml, String json) {
        assertThat(Yaml.read(yaml.replace("\\n", "\n"))).isEqualTo(Rest.json(json));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            a: 1\\ntext: 🌊 Call #112 now | line 2: YAML would cut this text
            text: Call\\n\\n  #112 now | line 1: YAML would cut this text
            text: !Danger ahead | would cut this text
            text: &co are moving | would cut this text
            name: Drill #2 | would cut this text
            a: {text: 🌊🌊, name: b}\\nname: Drill #2 | line 2: YAML would cut this text
            a: 1\\na: 2 | line 2: a key
            a: 1\\n---\\na: 2 | second document
            a: *b | no anchor
            a: &b [*b] | no anchor
            a:\\n\\tb: 1 | not valid YAML at line 2
            """)
    void namesWhatItCannotTake(String yaml, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Yaml.read(yaml.replace("\\n", "\n").replace("\\t", "\t")))
                .withMessageContaining(message);
    }

    @Test
    void aliasesAndNestingAreBounded() {
        String laughs = "a0: &a0 [ha]\n"
                + IntStream.range(1, 60)
                        .mapToObj(i -> "a%d: &a%d [*a%d, *a%d]\n".formatted(i, i, i - 1, i - 1))
                        .collect(joining());
        String chain = "a0: &a0 [ha]\n"
                + IntStream.range(1, 500)
                        .mapToObj(i -> "a%d: &a%d [*a%d]\n".formatted(i, i, i - 1))
                        .collect(joining());

        for (String yaml : List.of(laughs, chain, "a: " + "[".repeat(100_000))) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> Yaml.read(yaml))
                    .withMessageContaining("nested more than 64");
        }
    }
}
