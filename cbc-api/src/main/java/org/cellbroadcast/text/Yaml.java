package org.cellbroadcast.text;

import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionEndEvent;
import org.snakeyaml.engine.v2.events.DocumentStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.MappingStartEvent;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * Reads YAML 1.2 as the JSON that it stands for, so {@code no} is Norwegian and {@code 006037} a string. Jackson's own
 * reader would take an alias for its name, and so send "flood" in place of the text that {@code *flood} means.
 */
final class Yaml {
    /** Of values and characters, with every alias written out. */
    private static final long MAX_SIZE = 32 << 20;

    private static final Pattern NUMBER = Pattern.compile("-?(0|[1-9]\\d{0,17})(\\.\\d{1,30})?([eE][-+]?\\d{1,2})?");
    private static final String CUT = "YAML would cut this text at its #, ! or &; put it in quotes";
    private static final JsonNodeFactory JSON = Json.MAPPER.getNodeFactory();
    private static final Pattern NUMBER_SIGN = Pattern.compile(" #\\d");
    private static final Pattern COMMENT = Pattern.compile("\\p{javaWhitespace}*+#");
    /** The parser holds the text as characters and again as code points. */
    private static final int PARSER_BYTES_PER_CHAR = 8;
    /** An anchor keeps its name, its size and the event with its two marks. */
    private static final int ANCHOR_BYTES = 400;

    private record Anchored(JsonNode value, long size, long heap, int depth) {}

    private final Iterator<Event> events;
    private final String text;
    private final Map<String, Anchored> anchors = new HashMap<>();
    /** The anchors on plain texts that no alias has named. In "&co are moving" that is no anchor. */
    private final Map<String, Event> unnamed = new LinkedHashMap<>();

    private long size;
    private long heap;
    private int deepest;
    private int offset;
    private int codePoints;

    private Yaml(String text) {
        HeapUse.charge((long) PARSER_BYTES_PER_CHAR * text.length());
        this.text = text;
        events = new Parse(LoadSettings.builder()
                        .setCodePointLimit((int) MAX_SIZE)
                        .setBufferSize(text.length() + 1)
                        .build())
                .parseString(text)
                .iterator();
    }

    /** Throws {@link IllegalArgumentException} with the line of the fault. */
    static JsonNode read(String text) {
        try {
            return new Yaml(text).document();
        } catch (MarkedYamlEngineException e) {
            throw new IllegalArgumentException(
                    "not valid YAML"
                            + e.getProblemMark()
                                    .map(mark -> " at line " + (mark.getLine() + 1))
                                    .orElse("") + ": " + e.getProblem(),
                    e);
        } catch (YamlEngineException e) {
            throw new IllegalArgumentException("not valid YAML: " + e.getMessage(), e);
        }
    }

    private JsonNode document() {
        JsonNode document = JSON.nullNode();
        while (events.hasNext()) {
            if (events.next() instanceof DocumentStartEvent start) {
                JsonNode next = value(events.next(), 0);
                if (!document.isNull() && !next.isNull()) {
                    throw fault(start, "a second document begins; a file holds one");
                }
                document = next.isNull() ? document : next;
            }
        }
        unnamed.values().stream().findFirst().ifPresent(event -> {
            throw fault(event, CUT);
        });
        return document;
    }

    private JsonNode value(Event event, int depth) {
        long before = size;
        long heapBefore = heap;
        int outer = deepest;
        deepest = depth;
        JsonNode value;
        if (event instanceof AliasEvent alias) {
            Anchored anchored = Optional.ofNullable(anchors.get(alias.getAlias().getValue()))
                    .orElseThrow(() -> fault(event, "the alias has no anchor before it"));
            unnamed.remove(alias.getAlias().getValue());
            value = anchored.value();
            grow(event, anchored.size(), depth + anchored.depth());
            charge(anchored.heap());
        } else {
            grow(
                    event,
                    event instanceof ScalarEvent scalar ? 4 + scalar.getValue().length() : 4,
                    depth);
            value = event instanceof ScalarEvent scalar
                    ? scalar(scalar)
                    : event instanceof MappingStartEvent ? mapping(depth) : sequence(depth);
            charge(heapOf(value));
            Anchored anchored = new Anchored(value, size - before, heap - heapBefore, deepest - depth);
            ((NodeEvent) event).getAnchor().ifPresent(anchor -> {
                HeapUse.charge(ANCHOR_BYTES);
                anchors.put(anchor.getValue(), anchored);
            });
        }
        deepest = Math.max(outer, deepest);
        return value;
    }

    private void grow(Event event, long more, int depth) {
        size += more;
        deepest = Math.max(deepest, depth);
        if (size > MAX_SIZE || depth > Json.MAX_DEPTH) {
            throw fault(
                    event,
                    "with its aliases written out, it is larger than 32 MiB or nested more than " + Json.MAX_DEPTH
                            + " deep");
        }
    }

    /** An alias shares its nodes here, but is written out in the records that are made of them. */
    private void charge(long bytes) {
        heap += bytes;
        HeapUse.charge(Documents.COPIES * bytes);
    }

    /** Leaves out what it contains. */
    private static long heapOf(JsonNode value) {
        if (value.isContainer()) {
            return value.isArray() ? Json.LIST_BYTES : Json.OBJECT_BYTES;
        }
        return (long) Json.VALUE_BYTES
                + (value.isString() ? Json.STRING_BYTES + value.asString().length() : 0);
    }

    private JsonNode sequence(int depth) {
        ArrayNode items = JSON.arrayNode();
        for (Event event = events.next(); !(event instanceof CollectionEndEvent); event = events.next()) {
            items.add(value(event, depth + 1));
        }
        return items;
    }

    private JsonNode mapping(int depth) {
        ObjectNode own = JSON.objectNode();
        for (Event event = events.next(); !(event instanceof CollectionEndEvent); event = events.next()) {
            if (!(event instanceof ScalarEvent key) || own.has(key.getValue())) {
                throw fault(event, "a key must be a name, and stand only once");
            }
            charge((long) Json.FIELD_BYTES + Json.STRING_BYTES + key.getValue().length());
            Event first = events.next();
            if (key.getValue().matches("text|name")) {
                refuseCutText(key, first);
            }
            own.set(key.getValue(), value(first, depth + 1));
            JsonNode merged = own.path("<<");
            if (key.getValue().equals("<<")
                    && !(merged.isArray() ? merged.valueStream().allMatch(JsonNode::isObject) : merged.isObject())) {
                throw fault(event, "<< takes a mapping or a list of them");
            }
        }
        JsonNode merged = own.remove("<<");
        if (merged != null) {
            (merged.isArray() ? merged.valueStream() : Stream.of(merged))
                    .forEach(source -> source.forEachEntry(own::putIfAbsent));
        }
        return own;
    }

    /**
     * In "Call #112 now" YAML sees a comment, also where the line is broken before the #, and in "!Danger ahead" a tag.
     * A name is not broadcast, so a comment may follow it unless it looks like the number in "Drill #2".
     */
    private void refuseCutText(ScalarEvent key, Event event) {
        if (event instanceof ScalarEvent scalar && scalar.isPlain()) {
            int indent = key.getStartMark().map(mark -> mark.getColumn()).orElse(0);
            boolean comment = scalar.getEndMark()
                    .filter(end -> key.getValue().equals("name")
                            ? follows(NUMBER_SIGN, end).isPresent()
                            : follows(COMMENT, end)
                                    .filter(found -> isOnLineOrIndented(found, indent))
                                    .isPresent())
                    .isPresent();
            if (comment || scalar.getTag().isPresent()) {
                throw fault(event, CUT);
            }
            scalar.getAnchor().ifPresent(anchor -> unnamed.put(anchor.getValue(), event));
        }
    }

    /** Marks count code points. They come in order, so the text is walked only once. */
    private Optional<String> follows(Pattern pattern, Mark mark) {
        offset = text.offsetByCodePoints(offset, mark.getIndex() - codePoints);
        codePoints = mark.getIndex();
        Matcher matcher = pattern.matcher(text).region(offset, text.length());
        return matcher.lookingAt() ? Optional.of(matcher.group()) : Optional.empty();
    }

    /** Whether the # that ends this gap stands on the text's own line, or where the text would go on. */
    private static boolean isOnLineOrIndented(String gap, int indent) {
        int lineBreak = Math.max(gap.lastIndexOf('\n'), gap.lastIndexOf('\r'));
        return lineBreak < 0 || gap.length() - lineBreak - 2 > indent;
    }

    private static JsonNode scalar(ScalarEvent event) {
        String text = event.getValue();
        if (!event.isPlain()
                || event.getTag().filter(tag -> tag.endsWith(":str")).isPresent()) {
            return JSON.stringNode(text);
        }
        return switch (text) {
            case "", "~", "null", "Null", "NULL" -> JSON.nullNode();
            case "true", "True", "TRUE" -> JSON.booleanNode(true);
            case "false", "False", "FALSE" -> JSON.booleanNode(false);
            default -> NUMBER.matcher(text).matches() ? Json.MAPPER.readTree(text) : JSON.stringNode(text);
        };
    }

    private static IllegalArgumentException fault(Event event, String what) {
        return new IllegalArgumentException(event.getStartMark()
                        .map(mark -> "line " + (mark.getLine() + 1) + ": ")
                        .orElse("")
                + what);
    }
}
