package org.cellbroadcast.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.List;
import org.cellbroadcast.testing.Rest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("compatibility")
class RoutesTest {
    private static final String RELEASED = """
            {'paths': {
               '/peers': {'get': {}},
               '/warnings/{id}': {'put': {
                 'parameters': [
                   {'name': 'id', 'in': 'path', 'required': true, 'schema': {'type': 'string'}},
                   {'name': 'wait', 'in': 'query', 'required': false, 'schema': {'type': 'number', 'default': 0}}],
                 'requestBody': {'content': {'json': {'schema': {'$ref': '#/components/schemas/Request'}}}},
                 'responses': {'200': {'content': {'json': {'schema': {'$ref': '#/components/schemas/View'}}}}}}}},
             'components': {'schemas': {
               'Request': {'type': 'object', 'properties': {'text': {'type': ['string', 'null']}}},
               'View': {'type': 'object', 'properties': {
                 'messages': {'type': 'array', 'items': {'$ref': '#/components/schemas/Message'}}}},
               'Message': {'type': 'object', 'properties': {
                 'pages': {'type': 'integer'}, 'replaces': {'$ref': '#/components/schemas/Message'}}}}}}
            """;
    private static final String ROUTE = "PUT /warnings/{}";
    private static final String TEXT = ROUTE + " request json $.text";
    private static final String PAGES = ROUTE + " answer 200 json $.messages[].pages";

    @Test
    void aRemovedRouteIsABreak() {
        assertThat(breaksAfter("'/peers': {'get': {}},", "")).containsExactly("gone: GET /peers");
    }

    @Test
    void aRemovedParameterOrFieldIsABreak() {
        assertThat(breaksAfter("'wait'", "'patience'")).contains("gone: " + ROUTE + " query wait");
        assertThat(breaksAfter("'text'", "'words'")).contains("gone: " + TEXT);
        assertThat(breaksAfter("'pages': {'type': 'integer'},", "")).contains("gone: " + PAGES);
    }

    @Test
    void anAnswerOfAnotherTypeIsABreak() {
        assertThat(breaksAfter("'integer'", "'string'")).contains("gone: " + PAGES + " is integer");
        assertThat(breaksAfter("'integer'", "['integer', 'null']")).containsExactly("new: " + PAGES + " may be null");
    }

    @Test
    void aNarrowerInputOrAnotherDefaultIsABreak() {
        assertThat(breaksAfter("['string', 'null']", "'string'")).containsExactly("gone: " + TEXT + " takes null");
        assertThat(breaksAfter("'null']", "'null'], 'maxLength': 9"))
                .containsExactly("new: " + TEXT + " has the maxLength 9");
        assertThat(breaksAfter("'default': 0", "'default': 5"))
                .containsExactly("gone: " + ROUTE + " query wait is by default 0");
    }

    @Test
    void aNewlyRequiredInputIsABreak() {
        assertThat(breaksAfter("'required': false", "'required': true"))
                .containsExactly("new: " + ROUTE + " query wait is required");
        assertThat(breaksAfter("'requestBody': {", "'requestBody': {'required': true, "))
                .containsExactly("new: " + ROUTE + " request is required");
        assertThat(breaksAfter("'properties': {'text'", "'required': ['area'], 'properties': {'area': {}, 'text'"))
                .containsExactly("new: " + ROUTE + " request json $.area is required");
    }

    @Test
    void additionsAreNoBreak() {
        assertThat(breaksAfter("'pages':", "'warningType': {'type': 'integer'}, 'pages':"))
                .isEmpty();
        assertThat(breaksAfter("'text':", "'area': {'required': ['cells']}, 'text':"))
                .isEmpty();
        assertThat(breaksAfter("'get': {}", "'get': {}, 'post': {'requestBody': {'required': true}}"))
                .isEmpty();
    }

    @Test
    void theNamesOfSchemasAndPathVariablesDoNotMatter() {
        assertThat(breaksAfter("Message", "MessageView")).isEmpty();
        assertThat(breaksIn(RELEASED.replace("{id}", "{warning}").replace("'id'", "'warning'")))
                .isEmpty();
    }

    @Test
    void anEmptyDescriptionProvesNothing() {
        Contract nothing = Routes.of(Rest.json("{}"));

        assertThatIllegalStateException().isThrownBy(() -> nothing.breaksIn(nothing));
    }

    private static List<String> breaksAfter(String old, String replacement) {
        assertThat(RELEASED).contains(old);
        return breaksIn(RELEASED.replace(old, replacement));
    }

    private static List<String> breaksIn(String later) {
        return Routes.of(Rest.json(RELEASED)).breaksIn(Routes.of(Rest.json(later)));
    }
}
