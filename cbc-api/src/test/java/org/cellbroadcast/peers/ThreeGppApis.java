package org.cellbroadcast.peers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;

import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.dialect.Dialects;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cellbroadcast.http2.HttpMessage;
import org.cellbroadcast.n50.Multipart;
import org.cellbroadcast.n50.Namf;
import org.cellbroadcast.n50.Nnrf;
import org.cellbroadcast.text.Json;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;
import tools.jackson.dataformat.yaml.YAMLMapper;

/**
 * Judges HTTP exchanges by 3GPP's OpenAPI files in a folder: the operation, its parameters, the status, the media types
 * and the bodies. Beyond what the files demand, a member that they do not define is a fault.
 */
final class ThreeGppApis {
    /** The validator is given each file from the folder, so nothing is ever loaded by this name. */
    private static final String BASE = "file:/3gpp/";

    private static final String AMF = "TS29518_Namf_Communication.yaml";
    private static final String SUBSCRIPTIONS = "/paths/~1non-ue-n2-messages~1subscriptions";

    /** Where the files define the operations of the paths that match. */
    private static final Map<String, String> PATHS = Map.of(
            Namf.TRANSFER,
            AMF + "#/paths/~1non-ue-n2-messages~1transfer",
            Namf.SUBSCRIPTIONS,
            AMF + "#" + SUBSCRIPTIONS,
            Namf.SUBSCRIPTIONS + "/.+",
            AMF + "#" + SUBSCRIPTIONS + "~1{n2NotifySubscriptionId}",
            "/n50/.+",
            AMF + "#" + SUBSCRIPTIONS + "/post/callbacks/onN2InfoNotify/{$request.body#~1n2NotifyCallbackUri}",
            Nnrf.MANAGEMENT + "/.+",
            "TS29510_Nnrf_NFManagement.yaml#/paths/~1nf-instances~1{nfInstanceID}",
            Nnrf.DISCOVERY,
            "TS29510_Nnrf_NFDiscovery.yaml#/paths/~1nf-instances",
            Nnrf.TOKEN,
            "TS29510_Nnrf_AccessToken.yaml#/paths/~1oauth2~1token");

    /** A node of one of the files. */
    private record Place(String file, JsonNode node) {}

    private final Path folder;
    private final Map<String, JsonNode> files = new HashMap<>();
    private final SchemaRegistry schemas;

    ThreeGppApis(Path folder) {
        this.folder = folder;
        schemas = SchemaRegistry.withDialect(
                Dialects.getOpenApi30(),
                registry -> registry.schemaRegistryConfig(SchemaRegistryConfig.builder()
                                .formatAssertionsEnabled(true)
                                .preloadSchema(false)
                                .build())
                        .schemas(name -> file(name.substring(BASE.length())).toString()));
    }

    /** Returns the operation's id and the response's status, and adds what is wrong with the exchange to the list. */
    String judge(Relay.Exchange exchange, List<String> faults) {
        HttpMessage request = exchange.request();
        QueryStringDecoder target = new QueryStringDecoder(request.path());
        Place operation = child(
                PATHS.entrySet().stream()
                        .filter(path -> target.path().matches(path.getKey()))
                        .map(path -> resolve("", path.getValue()))
                        .findFirst()
                        .orElseThrow(),
                request.method().toLowerCase(Locale.ROOT));
        String name = operation.node().path("operationId").asString() + " "
                + exchange.response().status();
        Stream.of(
                        query(operation, target.parameters()),
                        body(child(operation, "requestBody"), request),
                        response(operation, exchange.response()))
                .flatMap(Function.identity())
                .forEach(fault -> faults.add(name + ": " + fault));
        return name;
    }

    private Stream<String> query(Place operation, Map<String, List<String>> given) {
        Map<String, JsonNode> defined = operation
                .node()
                .path("parameters")
                .valueStream()
                .filter(parameter -> parameter.path("in").asString("").equals("query"))
                .collect(toMap(parameter -> parameter.path("name").asString(), parameter -> parameter));
        Stream<String> missing = defined.keySet().stream()
                .filter(name -> defined.get(name).path("required").asBoolean(false) && !given.containsKey(name))
                .map(name -> name + " is missing");
        return Stream.concat(missing, given.keySet().stream().flatMap(name -> {
            JsonNode parameter = defined.get(name);
            if (parameter == null) {
                return Stream.of(name + " is not defined");
            }
            String text = given.get(name).get(0);
            JsonNode value = switch (parameter.at("/schema/type").asString("")) {
                case "array" -> Json.MAPPER.valueToTree(text.split(","));
                case "integer" -> Json.MAPPER.readTree(text);
                default -> parameter.has("content") ? Json.MAPPER.readTree(text) : StringNode.valueOf(text);
            };
            return validate(new Place(operation.file(), parameter.findValue("schema")), value);
        }));
    }

    /** An error that an operation does not list is one of those common to all (TS 29.500 5.2.7.1). */
    private Stream<String> response(Place operation, HttpMessage response) {
        String status = Integer.toString(response.status());
        Place listed = child(child(operation, "responses"), status);
        Place definition = listed.node().isMissingNode() && response.status() >= 400
                ? child(resolve("", "TS29571_CommonData.yaml#/components/responses"), status)
                : listed;
        if (definition.node().isMissingNode()) {
            return Stream.of("the status is not defined");
        }
        return Stream.concat(
                definition.node().path("headers").properties().stream()
                        .filter(header -> child(child(definition, "headers"), header.getKey())
                                .node()
                                .path("required")
                                .asBoolean(false))
                        .map(header -> header.getKey().toLowerCase(Locale.ROOT))
                        .filter(header -> response.header(header).isEmpty())
                        .map(header -> header + " is missing"),
                body(definition, response));
    }

    private Stream<String> body(Place definition, HttpMessage message) {
        if (message.body().length() == 0) {
            return definition.node().has("content") ? Stream.of("the body is missing") : Stream.empty();
        }
        String type = message.header("content-type").orElse("").replaceFirst(";.*", "");
        JsonNode schema = definition.node().path("content").path(type).path("schema");
        if (schema.isMissingNode()) {
            return Stream.of(type + " is not defined");
        }
        return switch (type) {
            case "multipart/related" ->
                validate(
                        new Place(definition.file(), schema.at("/properties/jsonData")),
                        Json.MAPPER.readTree(Multipart.read(message).json().toArray()));
            case "application/x-www-form-urlencoded" -> validate(new Place(definition.file(), schema), form(message));
            default ->
                validate(
                        new Place(definition.file(), schema),
                        Json.MAPPER.readTree(message.body().toArray()));
        };
    }

    private static JsonNode form(HttpMessage message) {
        ObjectNode form = Json.MAPPER.createObjectNode();
        new QueryStringDecoder(new String(message.body().toArray(), UTF_8), false)
                .parameters()
                .forEach((name, values) -> form.set(
                        name,
                        values.get(0).startsWith("{")
                                ? Json.MAPPER.readTree(values.get(0))
                                : StringNode.valueOf(values.get(0))));
        return form;
    }

    private Stream<String> validate(Place schema, JsonNode value) {
        // The schema is cut out of its file, so its references must name that file.
        String text = schema.node().toString().replace("\"#/", "\"" + schema.file() + "#/");
        return schemas
                .getSchema(SchemaLocation.of(BASE + "inline"), Json.MAPPER.readTree(text))
                .validate(value)
                .stream()
                .map(Object::toString);
    }

    private Place child(Place parent, String name) {
        JsonNode node = parent.node().path(name);
        return node.has("$ref") ? resolve(parent.file(), node.get("$ref").asString()) : new Place(parent.file(), node);
    }

    private Place resolve(String from, String reference) {
        String[] parts = reference.split("#", 2);
        String file = parts[0].isEmpty() ? from : parts[0];
        return new Place(file, file(file).requiredAt(parts[1]));
    }

    private JsonNode file(String name) {
        return files.computeIfAbsent(name, key -> {
            JsonNode document = new YAMLMapper().readTree(folder.resolve(name));
            document.at("/components/schemas")
                    .valueStream()
                    .filter(schema -> schema.has("properties") && !schema.has("additionalProperties"))
                    .forEach(schema -> ((ObjectNode) schema).put("additionalProperties", false));
            return document;
        });
    }
}
