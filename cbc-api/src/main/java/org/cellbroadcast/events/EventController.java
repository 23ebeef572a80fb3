package org.cellbroadcast.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.util.concurrent.DefaultThreadFactory;
import io.swagger.v3.oas.annotations.Operation;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.access.Keys;
import org.cellbroadcast.access.Security;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.web.Api;
import org.cellbroadcast.web.ApiException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.dao.DataAccessException;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;

@RestController
class EventController {
    private static final int MAX_STREAMS = 100;
    /** A comment this often keeps proxies from closing the stream, and shows us a reader that has gone. */
    private static final Duration HEARTBEAT = Duration.ofSeconds(10);

    private final EventLog log;

    /** Each reader has a thread and its own place in the log, so a slow one holds up nobody and queues nothing. */
    private final ExecutorService readers = new ThreadPoolExecutor(
            0, MAX_STREAMS, 1, TimeUnit.MINUTES, new SynchronousQueue<>(), new DefaultThreadFactory("events", true));

    EventController(EventLog log, Keys keys) {
        this.log = log;
        keys.onChange(log::wakeReaders);
    }

    @GetMapping(path = Api.V1 + "/events")
    @Operation(summary = "Stream changes as server-sent events, from now or from after Last-Event-ID")
    SseEmitter streamEvents(
            @RequestHeader(name = "Last-Event-ID", required = false) @Nullable Long resumed,
            HttpServletRequest request) {
        long last = log.lastId();
        long beforeFirst = Math.max(0, log.firstId() - 1);
        long after = resumed == null || resumed > last ? last : Math.max(resumed, beforeFirst);
        SseEmitter stream = new SseEmitter(-1L);
        if (request.getMethod().equals("HEAD")) {
            // Nothing would ever be written, so a reader that has gone would never be noticed.
            stream.complete();
            return stream;
        }
        Caller caller = Caller.current();
        BooleanSupplier admitted = Security.admission(request);
        try {
            readers.execute(() -> follow(stream, caller, admitted, after, resumed != null && resumed != after));
        } catch (RejectedExecutionException e) {
            throw new ApiException(
                    HttpStatus.TOO_MANY_REQUESTS, "request", "at most " + MAX_STREAMS + " event streams can be open");
        }
        return stream;
    }

    private static boolean isVisible(EventLog.Event event, Caller caller) {
        return !caller.limits().keepsToItsOwn()
                || !event.type().equals("warning")
                || caller.maySee(
                        Json.MAPPER.readTree(event.data()).path("owner").asString(""));
    }

    /** A stream ends with the very secret or token that opened it. */
    private void follow(SseEmitter stream, Caller caller, BooleanSupplier admitted, long start, boolean gap) {
        try {
            stream.send(
                    gap
                            ? SseEmitter.event()
                                    .id(Long.toString(start))
                                    .name(EventLog.GAP)
                                    .data("{}")
                            : SseEmitter.event().comment("connected"));
            long after = start;
            while (!readers.isShutdown() && admitted.getAsBoolean()) {
                List<EventLog.Event> events = log.after(after, HEARTBEAT);
                if (!admitted.getAsBoolean()) {
                    return;
                }
                for (EventLog.Event event : events) {
                    if (isVisible(event, caller)) {
                        stream.send(SseEmitter.event()
                                .id(Long.toString(event.id()))
                                .name(event.type())
                                .data(event.data().getBytes(UTF_8)));
                    }
                    after = event.id();
                }
                if (events.isEmpty()) {
                    stream.send(SseEmitter.event().comment(""));
                }
            }
        } catch (IOException | IllegalStateException | DataAccessException | InterruptedException e) {
            // The reader, the database or the server has gone. A reader that is still there resumes by id.
            LoggerFactory.getLogger(EventController.class).debug("An event stream ends", e);
        } finally {
            stream.complete();
        }
    }

    @org.springframework.context.event.EventListener(ContextClosedEvent.class)
    void endStreams() {
        readers.shutdownNow();
    }
}
