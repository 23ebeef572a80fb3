package org.cellbroadcast.peers;

import java.util.Optional;
import org.cellbroadcast.delivery.Link;
import org.cellbroadcast.delivery.Request;

/** Stands in for a stored peer whose link cannot be opened, so that the server starts and serves the others. */
record Unopened(String why) implements Link {
    @Override
    public void send(Request request) {
        throw new IllegalStateException("a link that was never up gets no request");
    }

    @Override
    public Optional<String> problem() {
        return Optional.of(why);
    }

    @Override
    public void close() {}
}
