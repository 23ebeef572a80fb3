package org.cellbroadcast.database;

import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.PreparedStatementCallback;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Statements that go to the database together, in one round trip, when their transaction needs them there. */
@Component
public class Writes {
    private final JdbcTemplate jdbc;

    private final class Pending implements TransactionSynchronization {
        final List<String> statements = new ArrayList<>();
        final List<@Nullable Object> values = new ArrayList<>();

        @Override
        public void beforeCommit(boolean readOnly) {
            send();
        }

        void send() {
            if (!statements.isEmpty()) {
                String sql = String.join("; ", statements);
                List<@Nullable Object> all = new ArrayList<>(values);
                statements.clear();
                values.clear();
                jdbc.execute(sql, (PreparedStatementCallback<Boolean>) statement -> {
                    for (int i = 0; i < all.size(); i++) {
                        statement.setObject(
                                i + 1, all.get(i) instanceof Instant time ? time.atOffset(ZoneOffset.UTC) : all.get(i));
                    }
                    return statement.execute();
                });
            }
        }
    }

    Writes(JdbcTemplate jdbc) {
        this.jdbc = jdbc;
    }

    /** Outside a transaction it is sent at once. */
    public void add(String sql, @Nullable Object... values) {
        boolean joined = TransactionSynchronizationManager.isActualTransactionActive();
        Pending pending = find().orElseGet(() -> {
            Pending fresh = new Pending();
            if (joined) {
                TransactionSynchronizationManager.registerSynchronization(fresh);
            }
            return fresh;
        });
        pending.statements.add(sql);
        Collections.addAll(pending.values, values);
        if (!joined || pending.statements.size() >= 100) {
            pending.send();
        }
    }

    /** Call it before anything that reads or refers to what has been added. */
    public void flush() {
        find().ifPresent(Pending::send);
    }

    private Optional<Pending> find() {
        return TransactionSynchronizationManager.isActualTransactionActive()
                ? TransactionSynchronizationManager.getSynchronizations().stream()
                        .filter(Pending.class::isInstance)
                        .map(Pending.class::cast)
                        .findFirst()
                : Optional.empty();
    }
}
