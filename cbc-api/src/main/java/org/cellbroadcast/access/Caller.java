package org.cellbroadcast.access;

import java.time.Instant;
import java.util.Optional;
import java.util.function.Supplier;
import org.cellbroadcast.web.ApiException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;

/**
 * Who is asking. The services look it up themselves, so that no way in can forget its limits.
 *
 * @param name that of a key, or for a token {@code oidc:} and its subject
 */
public record Caller(
        String name, Role role, Limits limits, @Nullable Instant expiresAt) {
    /** For what the server does by itself. No key can have this name. */
    public static final Caller SERVER = new Caller("(server)", Role.ADMIN, Limits.ADMIN, null);

    static final String TOKEN_PREFIX = "oidc:";

    /** Fails where nobody has been authenticated. */
    public static Caller current() {
        return find().orElseThrow(() -> new IllegalStateException("there is no caller"));
    }

    public static Optional<Caller> find() {
        Authentication authentication = SecurityContextHolder.getContext().getAuthentication();
        return authentication != null && authentication.getPrincipal() instanceof Caller caller
                ? Optional.of(caller)
                : Optional.empty();
    }

    /** Does work in this caller's name, and under its limits. */
    public <T> T act(Supplier<T> work) {
        SecurityContext former = SecurityContextHolder.getContext();
        enter();
        try {
            return work.get();
        } finally {
            SecurityContextHolder.setContext(former);
        }
    }

    public boolean maySee(String owner) {
        return !limits.keepsToItsOwn() || name.equals(owner);
    }

    public void refuseUnlessMaySee(String owner) {
        if (!maySee(owner)) {
            throw new ApiException(HttpStatus.FORBIDDEN, "Authorization", "this key is limited to its own warnings");
        }
    }

    /** The owner to whom its lists are narrowed; empty for all. */
    public String visibleOwner() {
        return limits.keepsToItsOwn() ? name : "";
    }

    void enter() {
        SecurityContext context = SecurityContextHolder.createEmptyContext();
        context.setAuthentication(
                UsernamePasswordAuthenticationToken.authenticated(this, null, AuthorityUtils.NO_AUTHORITIES));
        SecurityContextHolder.setContext(context);
    }
}
