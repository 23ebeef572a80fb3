package org.cellbroadcast.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.cellbroadcast.testing.Rest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("compatibility")
class JsonChangesTest {
    @Test
    void anAddedFieldIsNoChange() {
        assertThat(changesIn("{'endsAt': null, 'messages': [{'pages': 1, 'warningType': 0}]}"))
                .isEmpty();
    }

    @Test
    void anotherValueOrAMissingFieldIsAChange() {
        assertThat(changesIn("{'messages': [{'pages': 2}]}"))
                .containsExactly(
                        "view.endsAt: released null, new missing", "view.messages[0].pages: released 1, new 2");
    }

    @Test
    void aListOfAnotherLengthIsAChange() {
        assertThat(changesIn("{'endsAt': null, 'messages': []}")).hasSize(1);
        assertThat(changesIn("{'endsAt': null, 'messages': [{'pages': 1}, {'pages': 1}]}"))
                .hasSize(1);
    }

    private static List<String> changesIn(String other) {
        return JsonChanges.between("view", Rest.json("{'endsAt': null, 'messages': [{'pages': 1}]}"), Rest.json(other));
    }
}
