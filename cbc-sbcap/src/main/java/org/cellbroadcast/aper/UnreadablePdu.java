package org.cellbroadcast.aper;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A transfer syntax error, with as much as could be read for the Error Indication. */
public final class UnreadablePdu extends PerException {
    private static final long serialVersionUID = 1;

    private final transient @Nullable Header header;
    private final transient List<Diagnostics.Item> items;

    UnreadablePdu(String message, @Nullable Header header, List<Diagnostics.Item> items) {
        super(message);
        this.header = header;
        this.items = items;
    }

    public Optional<Header> header() {
        return Optional.ofNullable(header);
    }

    public Optional<Diagnostics> diagnostics() {
        return header().map(known -> Diagnostics.of(known, items));
    }
}
