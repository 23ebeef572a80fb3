package org.cellbroadcast.warnings.change;

import static java.util.stream.Collectors.joining;

import java.time.Clock;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import org.cellbroadcast.testing.Cap;
import org.cellbroadcast.testing.Rest;
import tools.jackson.databind.JsonNode;

/** Makes up keys with random limits, and what they ask for through JSON, CAP and campaigns. */
final class RandomActs {
    private static final List<String> CATEGORIES =
            List.of("extreme", "severe", "amber", "earthquake", "tsunami", "earthquake-tsunami", "etws-other");
    private static final List<Integer> AREAS =
            IntStream.rangeClosed(1, GateScenario.AREAS).boxed().toList();

    /** A key, and its limits as the test understands them. */
    record Key(
            String name,
            Rest rest,
            List<String> categories,
            List<Integer> areas,
            boolean ownOnly,
            boolean wholeNetwork) {}

    /** @param proposers for an approval, the keys whose versions it is to release */
    record Act(String kind, Key key, String path, String body, List<String> proposers) {}

    final List<Key> keys = new ArrayList<>();
    private final Random random;
    private final Rest admin;
    private final Clock clock;
    private final Map<String, JsonNode> campaigns = new LinkedHashMap<>();
    private final List<Cap> capMessages = new ArrayList<>();

    /** The first two keys have no limits, so that the others have something to run into, approved warnings included. */
    RandomActs(long seed, Rest admin, Clock clock) {
        this.random = new Random(seed);
        this.admin = admin;
        this.clock = clock;
        keys.add(create(CATEGORIES, AREAS, false, true));
        keys.add(create(CATEGORIES, AREAS, false, true));
        for (int i = 0; i < 4; i++) {
            keys.add(create(some(CATEGORIES, 0.65), some(AREAS, 0.6), random.nextInt(4) == 0, random.nextBoolean()));
        }
    }

    private Key create(List<String> categories, List<Integer> areas, boolean ownOnly, boolean wholeNetwork) {
        String name = UUID.randomUUID().toString();
        String request = "{'name': '%s', 'role': 'approver', 'categories': ['%s'], 'ownWarningsOnly': %s%s}"
                .formatted(
                        name,
                        String.join("', '", categories),
                        ownOnly,
                        areas.equals(AREAS) ? ", 'wholeNetwork': " + wholeNetwork : ", " + area(areas));
        String secret =
                admin.call("POST", "/keys", request).expect(201).path("key").asString();
        return new Key(
                name, new Rest(admin.url(), secret), categories, areas, ownOnly, wholeNetwork && areas.equals(AREAS));
    }

    /** @param live the warnings that are on air or await approval, the newest first */
    Act next(List<JsonNode> live) {
        Key key = one(keys);
        List<JsonNode> pending = live.stream()
                .filter(it -> it.at("/approval/state").asString("").equals("pending"))
                .toList();
        int choice = random.nextInt(20);
        if (random.nextInt(3) == 0 && !pending.isEmpty()) {
            return decision(key, one(pending));
        }
        if (choice < 9 && !live.isEmpty()) {
            JsonNode warning = one(live);
            // Owners come back to their warnings more often than chance would have it.
            Key actor = random.nextInt(3) == 0 ? named(warning.path("owner").asString()) : key;
            String path = "/warnings/" + warning.path("id").asString();
            return choice < 5
                    ? act("update", actor, path, request(actor))
                    : act(
                            "cancel",
                            actor,
                            path + "/cancel",
                            random.nextBoolean() ? "{}" : "{" + area(areasFor(actor)) + "}");
        }
        return choice < 12 ? act("send", key, "/warnings", request(key)) : choice < 16 ? campaign(key) : cap(key);
    }

    /** Makes the act, and remembers the campaigns and CAP messages that later acts can refer to. */
    Rest.Answer perform(Act act) {
        Rest.Answer answer = act.kind().startsWith("cap")
                ? new Cap(act.body()).post(act.key().rest(), act.path(), "Accept", "application/json")
                : act.key().rest().call(act.kind().equals("update") ? "PUT" : "POST", act.path(), act.body());
        if (act.kind().startsWith("campaign") && answer.status() < 300) {
            campaigns.put(answer.json().path("id").asString(), answer.json());
        } else if (act.kind().startsWith("campaign") && answer.status() == 409) {
            campaigns.clear();
        }
        if (act.kind().startsWith("cap") && !act.kind().equals("cap Cancel") && answer.status() < 300) {
            capMessages.add(new Cap(act.body()));
        }
        return answer;
    }

    Key named(String name) {
        return keys.stream().filter(key -> key.name().equals(name)).findFirst().orElseThrow();
    }

    private Act decision(Key key, JsonNode warning) {
        String kind = random.nextInt(6) == 0 ? "reject" : "approve";
        return new Act(
                kind,
                key,
                "/warnings/" + warning.path("id").asString() + "/" + kind,
                "{'version': " + warning.at("/approval/version") + "}",
                List.of(warning.at("/approval/requestedBy").asString()));
    }

    private Act campaign(Key key) {
        List<JsonNode> open = campaigns.values().stream()
                .filter(it -> Set.of("active", "awaiting-approval")
                        .contains(it.path("state").asString()))
                .toList();
        if (open.isEmpty()) {
            String entries = request(key) + (random.nextBoolean() ? "" : ", " + request(key, List.of("extreme")));
            return act(
                    "campaign",
                    key,
                    "/campaigns",
                    "{'name': '" + UUID.randomUUID() + "', 'warnings': [" + entries + "]}");
        }
        JsonNode campaign = one(open);
        Key actor = random.nextBoolean() ? keys.get(random.nextInt(2)) : key;
        String path = "/campaigns/" + campaign.path("id").asString();
        return campaign.path("state").asString().equals("active")
                ? act("campaign cancel", actor, path + "/cancel", "{}")
                : new Act(
                        "campaign approve",
                        actor,
                        path + "/approve",
                        "{}",
                        List.of(campaign.path("owner").asString()));
    }

    /** A message may name those of any key. Severe and expected is 4378, which needs approval. */
    private Act cap(Key key) {
        String circles = areasFor(key).stream()
                .map(area -> "<circle>" + (52 - 0.018 * (area - 1)) + ",5 0.1</circle>")
                .collect(joining());
        Cap message =
                Cap.alert(clock.instant()).replace(Cap.POLYGON, circles).with("headline", "Text " + random.nextInt(3));
        if (random.nextInt(3) == 0) {
            message = message.with("severity", "Severe").with("urgency", "Expected");
        }
        String type = capMessages.isEmpty() ? "Alert" : one(List.of("Alert", "Update", "Update", "Cancel", "Cancel"));
        if (!type.equals("Alert")) {
            List<Cap> recent = capMessages.subList(Math.max(0, capMessages.size() - 3), capMessages.size());
            message = message.next(type, some(recent, 0.4).toArray(Cap[]::new));
        }

        return act("cap " + type, key, "/cap", message.xml());
    }

    /** Mostly within the key's limits, or nearly all would be refused for the first reason. */
    private String request(Key key) {
        return request(key, random.nextInt(6) == 0 ? CATEGORIES : key.categories());
    }

    private String request(Key key, List<String> categories) {
        String category = categories.contains("etws-other") && random.nextInt(3) == 0 ? "etws-other" : one(categories);
        String content = CATEGORIES.indexOf(category) > 2 && random.nextInt(3) == 0
                ? "'etws': {'warningType': " + one(List.of(0, 1, 2, 4)) + "}"
                : "'texts': [{'language': 'en', 'text': 'Text " + random.nextInt(3) + "'}]";
        String area = random.nextInt(8) == 0 ? "'area': {'wholeNetwork': true}" : area(areasFor(key));
        return "{'category': '" + category + "', " + content + ", " + area + "}";
    }

    private List<Integer> areasFor(Key key) {
        return some(random.nextInt(6) == 0 ? AREAS : key.areas(), 0.5);
    }

    private static Act act(String kind, Key key, String path, String body) {
        return new Act(kind, key, path, body, List.of());
    }

    private static String area(List<Integer> areas) {
        return GateScenario.area(areas.stream().mapToInt(area -> area).toArray());
    }

    private <T> T one(List<T> items) {
        return items.get(random.nextInt(items.size()));
    }

    /** Never none. */
    private <T> List<T> some(List<T> items, double chance) {
        List<T> chosen =
                items.stream().filter(item -> random.nextDouble() < chance).toList();
        return chosen.isEmpty() ? List.of(one(items)) : chosen;
    }
}
