package org.cellbroadcast.cluster;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.web.ApiException;
import org.cellbroadcast.web.Problems;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** What only the leader can answer, since it holds the links. Other servers ask it through a table. */
@Component
@SuppressWarnings("FutureReturnValueIgnored") // An answer that cannot be stored leaves its asker to time out.
public class Questions {
    private final Map<String, Function<String, CompletableFuture<?>>> answerers = new ConcurrentHashMap<>();
    private final Map<UUID, CompletableFuture<String>> waiting = new ConcurrentHashMap<>();
    private final Leadership leadership;
    private final News news;
    private final JdbcTemplate jdbc;

    /** A way to ask. With no leader in time, it fails with 503. */
    public interface Question<Q, A> {
        CompletableFuture<A> ask(Q body, Duration patience);
    }

    Questions(Leadership leadership, News news, JdbcTemplate jdbc) {
        this.leadership = leadership;
        this.news = news;
        this.jdbc = jdbc;
        news.listen(Topic.QUESTIONS, ids -> answerAll());
        news.listen(Topic.ANSWERS, ids -> collect());
    }

    public <Q, A> Question<Q, A> define(
            String subject, Class<Q> bodyType, Class<A> answerType, Function<Q, CompletableFuture<A>> answerer) {
        answerers.put(subject, json -> answerer.apply(Json.MAPPER.readValue(json, bodyType)));
        return (body, patience) -> leadership.leads()
                ? answerer.apply(body)
                : ask(subject, Json.MAPPER.writeValueAsString(body), patience)
                        .thenApply(json -> Json.MAPPER.readValue(json, answerType));
    }

    private CompletableFuture<String> ask(String subject, String body, Duration patience) {
        UUID id = UUID.randomUUID();
        CompletableFuture<String> answer = new CompletableFuture<>();
        waiting.put(id, answer);
        CompletableFuture.delayedExecutor(patience.toMillis(), TimeUnit.MILLISECONDS)
                .execute(() -> {
                    waiting.remove(id);
                    answer.completeExceptionally(new ApiException(
                            HttpStatus.SERVICE_UNAVAILABLE, "leader", "no server holds the links just now; try again"));
                });
        jdbc.update("INSERT INTO questions (id, subject, body) VALUES (?, ?, ?)", id, subject, body);
        news.announce(Topic.QUESTIONS);
        return answer;
    }

    /** One whose asker has given up is left alone. */
    private void answerAll() {
        if (leadership.leads()) {
            jdbc.update("DELETE FROM questions WHERE asked_at < now() - interval '1 hour'");
            jdbc.query(
                            "UPDATE questions SET status = 0 WHERE status IS NULL AND asked_at > now() - interval '2 s' RETURNING id, subject, body",
                            (row, number) -> Map.entry(
                                    row.getObject(1, UUID.class), Map.entry(row.getString(2), row.getString(3))))
                    .forEach(it -> CompletableFuture.completedFuture(it.getValue())
                            .thenCompose(asked -> requireNonNull(answerers.get(asked.getKey()))
                                    .apply(asked.getValue()))
                            .whenCompleteAsync((answer, error) -> store(it.getKey(), answer, error)));
        }
    }

    private void store(UUID id, @Nullable Object answer, @Nullable Throwable error) {
        Problems.Body problem = error != null && error.getCause() instanceof Exception cause
                ? Problems.describe(cause).getBody()
                : null;
        jdbc.update(
                "UPDATE questions SET status = ?, answer = ? WHERE id = ?",
                problem == null ? 200 : problem.status(),
                Json.MAPPER.writeValueAsString(problem == null ? answer : problem),
                id);
        news.announce(Topic.ANSWERS);
    }

    private void collect() {
        jdbc.query(
                "DELETE FROM questions WHERE status > 0 AND id = ANY (?) RETURNING id, status, answer",
                row -> {
                    CompletableFuture<String> asker =
                            waiting.getOrDefault(row.getObject(1, UUID.class), new CompletableFuture<>());
                    if (row.getInt(2) == 200) {
                        asker.complete(row.getString(3));
                    } else {
                        asker.completeExceptionally(new ApiException(
                                HttpStatus.valueOf(row.getInt(2)),
                                Json.MAPPER
                                        .readValue(row.getString(3), Problems.Body.class)
                                        .problems()));
                    }
                },
                (Object) waiting.keySet().toArray(UUID[]::new));
    }
}
