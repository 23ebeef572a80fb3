package org.cellbroadcast.text;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.Nulls;
import java.util.Collection;
import java.util.stream.Stream;
import org.cellbroadcast.warning.Problem;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.InputCoercionException;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.cfg.CoercionAction;
import tools.jackson.databind.cfg.CoercionInputShape;
import tools.jackson.databind.exc.InvalidNullException;
import tools.jackson.databind.exc.MismatchedInputException;
import tools.jackson.databind.exc.UnrecognizedPropertyException;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.type.LogicalType;

/** JSON that is read strictly, since a misspelt, repeated or mistyped field could change who is alerted. */
public final class Json {
    public static final int MAX_DEPTH = 64;

    public static final JsonMapper MAPPER = mapper();

    /** With compressed pointers. A value's share includes its place in a list that is growing. */
    static final int VALUE_BYTES = 28;

    static final int LIST_BYTES = 72;
    static final int OBJECT_BYTES = 160;
    static final int FIELD_BYTES = 48;
    static final int STRING_BYTES = 48;

    private Json() {}

    /**
     * The heap that a document takes once it is read, with its text. Only its punctuation is counted, also that within
     * strings, so the result errs on the large side whether or not the document is well-formed.
     */
    public static long heapOf(String document) {
        long bytes = 2L * document.length();
        for (int i = 0; i < document.length(); i++) {
            bytes += switch (document.charAt(i)) {
                case '[' -> LIST_BYTES;
                case '{' -> OBJECT_BYTES;
                case ':' -> FIELD_BYTES;
                case ',' -> VALUE_BYTES;
                case '"' -> STRING_BYTES / 2;
                default -> 0;
            };
        }
        return bytes;
    }

    /** Most lists are positions, for which the usual room for ten items would be a third of all the heap that they take. */
    private static final class ShortLists extends JsonNodeFactory {
        private static final long serialVersionUID = 1;

        @Override
        public ArrayNode arrayNode() {
            return arrayNode(2);
        }
    }

    private static JsonMapper mapper() {
        return JsonMapper.builder(tools.jackson.core.json.JsonFactory.builder()
                        .streamReadConstraints(StreamReadConstraints.builder()
                                .maxNestingDepth(MAX_DEPTH)
                                .build())
                        .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                        .build())
                .enable(
                        DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES,
                        DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                .nodeFactory(new ShortLists())
                .addModule(new SimpleModule().addDeserializer(Integer.class, new WholeNumbers()))
                .disable(MapperFeature.ALLOW_COERCION_OF_SCALARS)
                .withCoercionConfig(
                        LogicalType.Textual,
                        text -> Stream.of(
                                        CoercionInputShape.Integer,
                                        CoercionInputShape.Float,
                                        CoercionInputShape.Boolean)
                                .forEach(shape -> text.setCoercion(shape, CoercionAction.Fail)))
                .changeDefaultNullHandling(nulls -> nulls.withContentNulls(Nulls.FAIL))
                .build();
    }

    /** Takes 60.0, as languages with one kind of number may write it, but never rounds. */
    private static final class WholeNumbers extends ValueDeserializer<Integer> {
        @Override
        public Integer deserialize(JsonParser parser, DeserializationContext context) {
            if (!parser.currentToken().isNumeric() || parser.getDoubleValue() % 1 != 0) {
                return (Integer) context.handleUnexpectedToken(Integer.class, parser);
            }
            return parser.getIntValue();
        }
    }

    /** What is wrong with a document, in terms of the document and not of our classes. */
    public static Problem explain(JacksonException error) {
        String field = error.getPath().stream()
                .map(step ->
                        step.getPropertyName() == null ? "[" + step.getIndex() + "]" : "." + step.getPropertyName())
                .collect(joining())
                .replaceFirst("^\\.", "");
        return new Problem(field.isEmpty() ? "body" : cut(field), cut(reason(error)));
    }

    private static String reason(JacksonException error) {
        if (error instanceof UnrecognizedPropertyException unknown) {
            return "unknown field; the known ones here are "
                    + unknown.getKnownPropertyIds().stream()
                            .map(Object::toString)
                            .sorted()
                            .collect(joining(", "));
        }
        if (error instanceof InvalidNullException) {
            return "a list may not hold null";
        }
        if (error instanceof InputCoercionException) {
            return "the number is too large";
        }
        if (error instanceof StreamConstraintsException) {
            return "nested more than " + MAX_DEPTH + " deep, or holds a name or number of absurd length";
        }
        if (error instanceof MismatchedInputException mismatch && mismatch.getTargetType() != null) {
            return "expected "
                    + (error.getPath().isEmpty()
                            ? "one JSON object and nothing else"
                            : describe(mismatch.getTargetType()));
        }
        TokenStreamLocation at = error.getLocation();
        return "not valid JSON in UTF-8"
                + (at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr()) + ": "
                + error.getOriginalMessage()
                        .replaceFirst(
                                "(?s) \\((start marker|for \\w+ starting) at.*|: enable `.*| \\(not recognized as one since.*",
                                "");
    }

    private static String describe(Class<?> type) {
        return switch (type.getSimpleName()) {
            case "String" -> "a string";
            case "Integer", "Long" -> "a whole number";
            case "Double" -> "a number";
            case "Boolean" -> "true or false";
            default -> Collection.class.isAssignableFrom(type) ? "a list" : "an object";
        };
    }

    private static String cut(String text) {
        return text.length() > 500 ? text.substring(0, 500) + "..." : text;
    }
}
