package org.cellbroadcast.access;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import org.cellbroadcast.cbs.Catalogue;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * What a caller may send, within its role. An absent limit limits nothing.
 *
 * @param area as in a warning's request
 * @param wholeNetwork a right, and so denied when absent
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Limits(
        @Nullable List<String> categories,
        @Nullable List<Integer> messageIdentifiers,

        @io.swagger.v3.oas.annotations.media.Schema(implementation = Object.class) @Nullable
        JsonNode area,

        @Nullable Boolean ownWarningsOnly,
        @Nullable Boolean wholeNetwork,
        @Nullable Integer requestsPerSecond) {
    public static final Limits NONE = new Limits(null, null, null, null, null, null);
    static final Limits ADMIN = new Limits(null, null, null, null, true, null);

    public Limits {
        area = area == null || area.isNull() ? null : area;
    }

    public boolean allows(MessageIdentifier identifier) {
        return (categories == null && messageIdentifiers == null)
                || (messageIdentifiers != null && messageIdentifiers.contains(identifier.value()))
                || (categories != null
                        && categories.stream().anyMatch(category -> Catalogue.isOfCategory(identifier, category)));
    }

    public boolean keepsToItsOwn() {
        return Boolean.TRUE.equals(ownWarningsOnly);
    }

    public boolean allowsWholeNetwork() {
        return Boolean.TRUE.equals(wholeNetwork);
    }

    /** Whether there are warnings that it may not change. */
    public boolean narrows() {
        return categories != null || messageIdentifiers != null || area != null || keepsToItsOwn();
    }
}
