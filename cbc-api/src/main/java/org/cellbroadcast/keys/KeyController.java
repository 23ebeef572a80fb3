package org.cellbroadcast.keys;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.swagger.v3.oas.annotations.Operation;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.access.Keys;
import org.cellbroadcast.access.Limits;
import org.cellbroadcast.audit.Audit;
import org.cellbroadcast.cells.Geocodes;
import org.cellbroadcast.cluster.News;
import org.cellbroadcast.cluster.Topic;
import org.cellbroadcast.text.Words;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warnings.Authorship;
import org.cellbroadcast.warnings.Batches;
import org.cellbroadcast.web.Api;
import org.cellbroadcast.web.ApiException;
import org.cellbroadcast.web.Paged;
import org.cellbroadcast.web.Paging;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping(path = Api.V1, produces = Api.JSON)
class KeyController {
    /** The secret is there only in the answer that makes it. */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    record KeyView(
            String name,
            String role,
            String state,
            @JsonUnwrapped Limits limits,
            Instant createdAt,
            @Nullable String createdBy,
            @Nullable Instant expiresAt,
            @Nullable Instant revokedAt,
            @Nullable String key) {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record CallerView(
            String name,
            String role,
            @JsonUnwrapped Limits limits,
            @Nullable Instant expiresAt) {
        static CallerView of(Caller caller) {
            return new CallerView(caller.name(), Words.of(caller.role()), caller.limits(), caller.expiresAt());
        }
    }

    record Rotation(@Nullable String expiresAt) {}

    /** @param cancel {@code scheduled} for the key's warnings that have not started, or {@code all} */
    record Revocation(@Nullable String cancel) {}

    /** @param remaining the key's warnings that are still on air, or may yet be */
    record RevocationView(
            String name, List<Authorship.LiveWarning> cancelled, List<Authorship.LiveWarning> remaining) {}

    private record Revoked(List<UUID> liveWarnings) {}

    private enum Cancel {
        NONE,
        SCHEDULED,
        ALL;

        boolean takes(Authorship.LiveWarning warning) {
            return this == ALL || (this == SCHEDULED && warning.state().equals("scheduled"));
        }
    }

    private final Keys keys;
    private final Geocodes geocodes;
    private final Authorship authorship;
    private final Batches batches;
    private final Audit audit;
    private final News news;
    private final TransactionTemplate transactions;
    private final Clock clock;

    KeyController(
            Keys keys,
            Geocodes geocodes,
            Authorship authorship,
            Batches batches,
            Audit audit,
            News news,
            TransactionTemplate transactions,
            Clock clock) {
        this.news = news;
        this.keys = keys;
        this.geocodes = geocodes;
        this.authorship = authorship;
        this.batches = batches;
        this.audit = audit;
        this.transactions = transactions;
        this.clock = clock;
    }

    @GetMapping("/me")
    @Operation(summary = "See the name, role and limits of your own key or token")
    CallerView getMe() {
        return CallerView.of(Caller.current());
    }

    @GetMapping("/keys")
    @Operation(summary = "List the keys, without their secrets")
    Paged<KeyView> listKeys(Paging paging) {
        return paging.byKey(keys.all().stream().map(key -> view(key, null)).toList(), KeyView::name);
    }

    @GetMapping("/keys/{name}")
    @Operation(summary = "Get a key, without its secret")
    KeyView getKey(@PathVariable String name) {
        return view(name, null);
    }

    @PostMapping("/keys")
    @ResponseStatus(HttpStatus.CREATED)
    @Operation(summary = "Make a key; its secret is shown only in this answer")
    KeyView createKey(@RequestBody KeyRequest request) {
        Caller holder = request.check(geocodes, clock.instant());
        return view(
                holder.name(), change("key.create", holder.name(), CallerView.of(holder), () -> keys.create(holder)));
    }

    @PostMapping("/keys/{name}/rotate")
    @Operation(summary = "Give a key a new secret, and optionally a new expiry; the old secret ends at once")
    KeyView rotateKey(@PathVariable String name, @RequestBody(required = false) @Nullable Rotation body) {
        Rotation rotation = requireNonNullElse(body, new Rotation(null));
        Findings findings = new Findings();
        Instant expiry = KeyRequest.expiry(rotation.expiresAt(), clock.instant(), findings);
        findings.refuseIfFaulty();
        return view(name, change("key.rotate", name, rotation, () -> keys.rotate(name, expiry)));
    }

    @DeleteMapping("/keys/{name}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Revoke a key; its warnings stay on air")
    void revokeKey(@PathVariable String name) {
        revoke(name);
    }

    /** The key ends first, so that it can add nothing meanwhile, and stays ended if a cancel fails. */
    @PostMapping("/keys/{name}/revoke")
    @Operation(
            summary =
                    "Revoke a key, list its live warnings, and cancel the scheduled ones or all if asked; it can be repeated")
    RevocationView revokeKeyAndListWarnings(
            @PathVariable String name, @RequestBody(required = false) @Nullable Revocation body) {
        String asked = body == null ? null : body.cancel();
        Findings findings = new Findings();
        Cancel cancel = findings.check("cancel", () -> Words.parse(Cancel.class, requireNonNullElse(asked, "none")))
                .orElse(Cancel.NONE);
        findings.refuseIfFaulty();
        revoke(name);
        List<Authorship.LiveWarning> chosen =
                authorship.liveBy(name).stream().filter(cancel::takes).toList();
        batches.cancel(chosen.stream().map(Authorship.LiveWarning::id).toList());
        return new RevocationView(name, chosen, authorship.liveBy(name));
    }

    private void revoke(String name) {
        List<UUID> live = keys.named(name).stream()
                .flatMap(key -> authorship.liveBy(name).stream())
                .map(Authorship.LiveWarning::id)
                .toList();
        change("key.revoke", name, new Revoked(live), () -> {
            keys.revoke(name);
            return name;
        });
    }

    private synchronized String change(String action, String name, Record detail, Supplier<String> work) {
        String result = requireNonNull(transactions.execute(status -> {
            String done = work.get();
            audit.record(action, name, detail);
            news.announce(Topic.KEYS);
            return done;
        }));
        keys.reload();
        return result;
    }

    private KeyView view(String name, @Nullable String secret) {
        return view(keys.named(name).orElseThrow(() -> ApiException.notFound("key")), secret);
    }

    private KeyView view(Keys.Key key, @Nullable String secret) {
        Caller holder = key.holder();
        String state = key.revokedAt() != null ? "revoked" : key.isValid(clock.instant()) ? "valid" : "expired";
        return new KeyView(
                holder.name(),
                Words.of(holder.role()),
                state,
                holder.limits(),
                key.createdAt(),
                key.createdBy(),
                holder.expiresAt(),
                key.revokedAt(),
                secret);
    }
}
