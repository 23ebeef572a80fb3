package org.cellbroadcast.cap;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.text.Words;
import org.cellbroadcast.warnings.Intake;
import org.cellbroadcast.warnings.Waiters;
import org.cellbroadcast.warnings.WarningView;
import org.cellbroadcast.web.Api;
import org.cellbroadcast.web.Problems;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping(Api.V1 + "/cap")
class CapController {
    private static final MediaType CAP = MediaType.parseMediaType("application/cap+xml;charset=UTF-8");

    /** What came of a message, and the warning that it concerns, if any. Only a dry run lists those that are affected. */
    record CapAnswer(
            String outcome,
            String note,
            @JsonUnwrapped @Nullable WarningView warning,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            List<WarningView> affected) {}

    private final CapService service;
    private final Profiles profiles;
    private final Intake intake;
    private final CapSettings settings;
    private final Clock clock;

    CapController(CapService service, Profiles profiles, Intake intake, CapSettings settings, Clock clock) {
        this.service = service;
        this.profiles = profiles;
        this.intake = intake;
        this.settings = settings;
        this.clock = clock;
    }

    @PostMapping
    @Operation(
            summary = "Act on a CAP message; the reply is a CAP Ack or Error, or JSON if that is asked for",
            requestBody =
                    @io.swagger.v3.oas.annotations.parameters.RequestBody(
                            content = @Content(mediaType = "application/cap+xml")))
    CompletableFuture<ResponseEntity<?>> receiveCap(
            HttpServletRequest request,
            @RequestParam(required = false) @Nullable String profile,
            @RequestParam(defaultValue = "false") boolean dryRun,
            @RequestParam(defaultValue = "0") double wait)
            throws IOException {
        // An Ack would say that it has been done.
        boolean json = dryRun || prefersJson(requireNonNullElse(request.getHeader(HttpHeaders.ACCEPT), "*/*"));
        Alert alert = null;
        try {
            Duration patience = Waiters.patience(wait);
            CapLog.Document document = documentOf(request);
            alert = document.read();
            CapService.Result result = service.receive(alert, document, profiles.choose(profile, alert), dryRun);
            return dryRun
                    ? CompletableFuture.completedFuture(ResponseEntity.ok()
                            .contentType(MediaType.APPLICATION_JSON)
                            .body(new CapAnswer(
                                    Words.of(result.effect()),
                                    "A dry run; nothing is kept. " + result.note(),
                                    result.warning(),
                                    result.affected())))
                    : answer(alert, result, patience, json);
        } catch (RuntimeException e) {
            ResponseEntity<Problems.Body> problem = Problems.describe(e);
            return CompletableFuture.completedFuture(
                    json
                            ? problem
                            : ResponseEntity.status(problem.getStatusCode())
                                    .headers(problem.getHeaders())
                                    .contentType(CAP)
                                    .body(reply(
                                            alert,
                                            false,
                                            requireNonNull(problem.getBody()).detail())));
        }
    }

    @PostMapping(path = "/preview", produces = Api.JSON)
    @Operation(
            summary = "See what a CAP message would become, also when it has expired or lies outside the network",
            requestBody =
                    @io.swagger.v3.oas.annotations.parameters.RequestBody(
                            content = @Content(mediaType = "application/cap+xml")))
    CapService.CapPreview previewCap(
            HttpServletRequest request, @RequestParam(required = false) @Nullable String profile) throws IOException {
        Alert alert = documentOf(request).read();
        return service.preview(alert, profiles.choose(profile, alert));
    }

    private static CapLog.Document documentOf(HttpServletRequest request) throws IOException {
        return new CapLog.Document(Octets.of(request.getInputStream().readAllBytes()), Api.charsetOf(request));
    }

    private CompletableFuture<ResponseEntity<?>> answer(
            Alert alert, CapService.Result result, Duration patience, boolean json) {
        WarningView warning = result.warning();
        ResponseEntity.BodyBuilder answer = warning != null && result.effect() == CapService.Effect.SENT
                ? ResponseEntity.created(URI.create(Api.V1 + "/warnings/" + warning.id()))
                : ResponseEntity.ok();
        boolean changed = result.effect() == CapService.Effect.SENT || result.effect() == CapService.Effect.UPDATED;
        String note = result.note()
                + (changed && warning != null
                        ? warning.notices().stream().map(notice -> " " + notice).collect(joining())
                        : "");
        CompletableFuture<Optional<WarningView>> settled = warning == null
                ? CompletableFuture.completedFuture(Optional.empty())
                : intake.await(warning, patience).thenApply(Optional::of);
        return settled.thenApply(view -> json
                ? answer.contentType(MediaType.APPLICATION_JSON)
                        .body(new CapAnswer(Words.of(result.effect()), result.note(), view.orElse(null), null))
                : answer.contentType(CAP).body(reply(alert, true, note)));
    }

    private static boolean prefersJson(String accept) {
        return MediaType.parseMediaTypes(accept).stream()
                .filter(type ->
                        type.getSubtype().endsWith("json") || type.getSubtype().endsWith("xml"))
                .max(Comparator.comparingDouble(MediaType::getQualityValue))
                .filter(type -> type.getSubtype().endsWith("json"))
                .isPresent();
    }

    private String reply(@Nullable Alert original, boolean accepted, String note) {
        return Reply.of(original, accepted, note, settings.sender(), clock.instant());
    }
}
