package org.cellbroadcast.release;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/** Reads the routes, parameters and fields from an OpenAPI description. A field is named by its path, not its schema. */
final class Routes {
    private static final Pattern VARIABLE = Pattern.compile("\\{[^}]*}");
    /** These keywords of JSON Schema narrow what a request may hold, so any change to one counts as a new demand. */
    private static final List<String> LIMITS = List.of(
            "format", "pattern", "minimum", "maximum", "minLength", "maxLength", "minItems", "maxItems", "const");

    private enum Direction {
        REQUEST,
        ANSWER
    }

    private final JsonNode description;
    private final Contract contract = new Contract();
    /** These references are being followed, and meeting one again ends a schema that contains itself. */
    private final Deque<String> following = new ArrayDeque<>();

    private Routes(JsonNode description) {
        this.description = description;
    }

    static Contract of(JsonNode description) {
        Routes routes = new Routes(description);
        description
                .path("paths")
                .forEachEntry((path, methods) ->
                        methods.forEachEntry((method, operation) -> routes.readRoute(method, path, operation)));
        return routes.contract;
    }

    private void readRoute(String method, String path, JsonNode operation) {
        // A caller never sends the name of a path variable, so only its place counts.
        String route =
                method.toUpperCase(Locale.ROOT) + " " + VARIABLE.matcher(path).replaceAll("{}");
        List<String> variables =
                VARIABLE.matcher(path).results().map(MatchResult::group).toList();
        contract.offer(route);
        for (JsonNode parameter : operation.path("parameters")) {
            String place = parameter.path("in").asString();
            String name = parameter.path("name").asString();
            String field = route + " " + place + " "
                    + (place.equals("path") ? String.valueOf(variables.indexOf("{" + name + "}") + 1) : name);
            readSchema(field, parameter.path("schema"), Direction.REQUEST);
            demandIfRequired(field, parameter, route);
        }
        JsonNode body = operation.path("requestBody");
        readContent(route + " request", body, Direction.REQUEST);
        demandIfRequired(route + " request", body, route);
        operation.path("responses").forEachEntry((status, answer) -> {
            contract.offer(route + " answer " + status);
            readContent(route + " answer " + status, answer, Direction.ANSWER);
        });
    }

    private void demandIfRequired(String field, JsonNode input, String route) {
        if (input.path("required").asBoolean(false)) {
            contract.demand(field + " is required", route);
        }
    }

    private void readContent(String name, JsonNode body, Direction direction) {
        body.path("content")
                .forEachEntry(
                        (type, content) -> readSchema(name + " " + type + " $", content.path("schema"), direction));
    }

    private void readSchema(String field, JsonNode schema, Direction direction) {
        contract.offer(field);
        if (schema.has("$ref")) {
            follow(field, schema.path("$ref").asString(), direction);
        }
        for (String combination : List.of("allOf", "anyOf", "oneOf")) {
            schema.path(combination).forEach(part -> readSchema(field, part, direction));
        }
        if (direction == Direction.REQUEST) {
            readAccepted(field, schema);
        } else {
            readReturned(field, schema);
        }
        schema.path("properties").forEachEntry((name, property) -> readSchema(field + "." + name, property, direction));
        if (schema.has("items")) {
            readSchema(field + "[]", schema.path("items"), direction);
        }
        if (schema.path("additionalProperties").isObject()) {
            readSchema(field + ".*", schema.path("additionalProperties"), direction);
        }
    }

    private void follow(String field, String reference, Direction direction) {
        if (!following.contains(reference)) {
            following.push(reference);
            readSchema(field, description.requiredAt(reference.substring(1)), direction);
            following.pop();
        }
    }

    /** A request's field may come to take more types and values, but never fewer. */
    private void readAccepted(String field, JsonNode schema) {
        words(schema.path("type")).forEach(type -> contract.offer(field + " takes " + type));
        words(schema.path("enum")).forEach(value -> contract.offer(field + " takes the value " + value));
        words(schema.path("required")).forEach(name -> contract.demand(field + "." + name + " is required", field));
        if (schema.has("enum")) {
            contract.demand(field + " takes only listed values", field);
        }
        if (schema.has("default")) {
            contract.offer(field + " is by default " + schema.path("default"));
        }
        LIMITS.stream()
                .filter(schema::has)
                .forEach(limit -> contract.demand(field + " has the " + limit + " " + schema.path(limit), field));
    }

    /** An answer's field keeps its type, since a reader would have to cope with any other, and also with a new null. */
    private void readReturned(String field, JsonNode schema) {
        for (String type : words(schema.path("type"))) {
            if (type.equals("null")) {
                contract.demand(field + " may be null", field);
            } else {
                String format =
                        schema.has("format") ? " (" + schema.path("format").asString() + ")" : "";
                contract.offer(field + " is " + type + format);
                contract.demand(field + " may be " + type + format, field);
            }
        }
        words(schema.path("enum")).forEach(value -> contract.offer(field + " has the value " + value));
        words(schema.path("required")).forEach(name -> contract.offer(field + "." + name + " is always there"));
    }

    /** JSON Schema gives a type as one word or as a list of them. */
    private static List<String> words(JsonNode node) {
        return node.isString()
                ? List.of(node.asString())
                : node.valueStream().map(JsonNode::asString).toList();
    }
}
