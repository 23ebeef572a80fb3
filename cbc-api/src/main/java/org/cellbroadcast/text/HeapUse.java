package org.cellbroadcast.text;

import java.util.function.LongConsumer;
import java.util.function.Supplier;

/**
 * Readers say here how much heap they are about to take for the present request. The call may wait until there is room,
 * or refuse the request. Outside a request it does nothing.
 */
public final class HeapUse {
    private static final ThreadLocal<LongConsumer> ACCOUNT = ThreadLocal.withInitial(() -> bytes -> {});

    /** Ends the charging of one account. */
    public interface Scope extends AutoCloseable {
        @Override
        void close();
    }

    private HeapUse() {}

    public static void charge(long bytes) {
        ACCOUNT.get().accept(bytes);
    }

    /** Has this thread's charges go to the account until the scope is closed. */
    public static Scope chargeTo(LongConsumer account) {
        LongConsumer former = ACCOUNT.get();
        ACCOUNT.set(account);
        return () -> ACCOUNT.set(former);
    }

    /** For what the request's sender has not chosen, and must not be refused for. */
    public static <T> T uncharged(Supplier<T> work) {
        Scope scope = chargeTo(bytes -> {});
        try (scope) {
            return work.get();
        }
    }
}
