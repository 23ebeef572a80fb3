package org.cellbroadcast.peers;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.swagger.v3.oas.annotations.Operation;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.WholeNetwork;
import org.cellbroadcast.audit.Audit;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.SerialNumber;
import org.cellbroadcast.cells.Cells;
import org.cellbroadcast.cluster.Questions;
import org.cellbroadcast.controller.Call;
import org.cellbroadcast.controller.ControllerLink;
import org.cellbroadcast.controller.Reply;
import org.cellbroadcast.text.Words;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.web.Api;
import org.cellbroadcast.web.ApiException;
import org.cellbroadcast.web.Paged;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** The procedures of a BSC or RNC that carry no warning. */
@RestController
@RequestMapping(path = Api.V1 + "/peers/{name}", produces = Api.JSON)
class QueryController {
    private enum Channel {
        BASIC,
        EXTENDED
    }

    /** A cell, or a blanket where the node named one. With a cause, the procedure failed there. */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    record CellAnswer(
            String cell,
            @Nullable String cause,
            @JsonUnwrapped Reply.Result result) {}

    record DrxRequest(
            @Nullable List<String> cells,
            @Nullable String channel,
            @Nullable Integer schedulePeriod,
            @Nullable Integer reservedSlots) {}

    /** A {@link Call} on its way to the leader. */
    record Query(
            String peer,
            Call.Procedure procedure,
            List<Long> area,
            @Nullable MessageKey key,
            boolean extended,
            Call.@Nullable Drx drx) {}

    private final Questions.Question<Query, Reply> queries;
    private final Peers peers;
    private final Cells cells;
    private final Audit audit;

    QueryController(Peers peers, Cells cells, Audit audit, Questions questions) {
        queries = questions.define("query", Query.class, Reply.class, this::carryOut);
        this.peers = peers;
        this.cells = cells;
        this.audit = audit;
    }

    @GetMapping("/status")
    @Operation(summary = "Ask a BSC or RNC how often each cell has broadcast a message")
    CompletableFuture<Paged<CellAnswer>> queryStatus(
            @PathVariable String name,
            @RequestParam int messageIdentifier,
            @RequestParam int serialNumber,
            @RequestParam(required = false) @Nullable List<String> cell,
            @RequestParam(required = false) @Nullable String channel) {
        MessageKey key = new MessageKey(
                ApiException.read("messageIdentifier", () -> new MessageIdentifier(messageIdentifier)),
                ApiException.read("serialNumber", () -> new SerialNumber(serialNumber)));
        return ask(name, Call.status(key, area(name, cell), isExtended(channel)));
    }

    @GetMapping("/load")
    @Operation(summary = "Ask a BSC or RNC how full each cell's broadcast channel is")
    CompletableFuture<Paged<CellAnswer>> queryLoad(
            @PathVariable String name,
            @RequestParam(required = false) @Nullable List<String> cell,
            @RequestParam(required = false) @Nullable String channel) {
        return ask(name, Call.load(area(name, cell), isExtended(channel)));
    }

    @PostMapping("/drx")
    @Operation(summary = "Set how a BSC schedules broadcasts for handsets that sleep")
    CompletableFuture<Paged<CellAnswer>> setDrx(@PathVariable String name, @RequestBody DrxRequest request) {
        if (settings(name).technology() != Technology.GSM) {
            throw Refusal.invalid("name", "only a BSC has Set-DRX");
        }
        List<Integer> given = Stream.of(request.schedulePeriod(), request.reservedSlots())
                .filter(Objects::nonNull)
                .toList();
        if (given.isEmpty() || given.stream().anyMatch(slots -> slots < 0 || slots > 48)) {
            throw Refusal.invalid("schedulePeriod", "give it, reservedSlots or both, as 0 to 48 slots");
        }
        Call call = Call.drx(
                new Call.Drx(request.schedulePeriod(), request.reservedSlots()),
                area(name, request.cells()),
                isExtended(request.channel()));
        audit.record("peer.drx", name, request);
        return ask(name, call);
    }

    private ControllerPeer settings(String name) {
        if (peers.find(name).orElseThrow(() -> ApiException.notFound("peer")) instanceof ControllerPeer peer) {
            return peer;
        }
        throw Refusal.invalid("name", "only a BSC or an RNC can be asked");
    }

    /** By default the cells of its pool in the inventory, since OsmoBSC lists none when it is asked for all. */
    private TargetSet area(String name, @Nullable List<String> named) {
        ControllerPeer peer = settings(name);
        TargetSet area = named != null
                ? TargetSet.of(named.stream()
                        .map(cell -> ApiException.read("cell", () -> CellId.parse(cell)))
                        .toList())
                : cells.inventory()
                        .resolve(Area.WHOLE_NETWORK)
                        .footprint()
                        .servedBy(peer.pool(), Set.of(peer.technology()))
                        .targets()
                        .filter(Target::isCell);
        if (named == null && area.isEmpty() && peer.technology() == Technology.GSM) {
            return TargetSet.of(new WholeNetwork());
        }
        if (area.isEmpty() || !Set.of(peer.technology()).containsAll(area.technologies())) {
            throw Refusal.invalid("cell", "name one or more " + peer.technology() + " cells");
        }
        return area;
    }

    private static boolean isExtended(@Nullable String channel) {
        return channel != null
                && ApiException.read("channel", () -> Words.parse(Channel.class, channel)) == Channel.EXTENDED;
    }

    private CompletableFuture<Reply> carryOut(Query query) {
        if (!(peers.switchboard().link(query.peer()).orElse(null) instanceof ControllerLink link)
                || link.problem().isPresent()) {
            throw Refusal.conflict("name", "the link is down");
        }
        return link.ask(new Call(
                        query.procedure(),
                        TargetSet.ofKeys(query.area().stream().mapToLong(key -> key)),
                        query.key(),
                        query.extended(),
                        false,
                        null,
                        null,
                        query.drx()))
                .thenApply(answer -> answer.orElseThrow(() -> new ApiException(
                        HttpStatus.GATEWAY_TIMEOUT,
                        "name",
                        "the node did not answer in time; not every node has this procedure")));
    }

    private CompletableFuture<Paged<CellAnswer>> ask(String name, Call call) {
        Query query = new Query(
                name,
                call.procedure(),
                call.area().keys().boxed().toList(),
                call.key(),
                call.extendedChannel(),
                call.drx());
        return queries.ask(
                        query,
                        Peers.LEADER_PATIENCE.plus(
                                PeerSettings.duration(settings(name).responseTimeoutSeconds())))
                .thenApply(reply -> {
                    TargetSet named = TargetSet.ofKeys(
                            Stream.concat(reply.results().keySet().stream(), reply.failures().keySet().stream())
                                    .mapToLong(key -> key));
                    return new Paged<>(
                            named.stream()
                                    .map(target -> new CellAnswer(
                                            target.toString(),
                                            reply.failureOf(target.key())
                                                    .map(Reply.Failure::cause)
                                                    .orElse(null),
                                            reply.results().getOrDefault(target.key(), Reply.Result.DONE)))
                                    .toList(),
                            null);
                });
    }
}
