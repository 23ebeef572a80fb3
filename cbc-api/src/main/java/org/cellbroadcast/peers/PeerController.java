package org.cellbroadcast.peers;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.swagger.v3.oas.annotations.Operation;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.cellbroadcast.cells.Cells;
import org.cellbroadcast.cluster.Questions;
import org.cellbroadcast.sbcap.LinkTest;
import org.cellbroadcast.sbcap.SbcapLink;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.web.Api;
import org.cellbroadcast.web.ApiException;
import org.cellbroadcast.web.Paged;
import org.cellbroadcast.web.Paging;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping(path = Api.V1 + "/peers", produces = Api.JSON)
class PeerController {
    /**
     * A peer, or a discovered member of an AMF set.
     *
     * @param problem why it is down, or what is amiss although it is up
     * @param memberOf the name of the set
     */
    record PeerView(
            String name,
            @JsonUnwrapped PeerRequest settings,
            String state,
            @Nullable String problem,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String memberOf) {}

    record TestOrder(String peer, String pool, @Nullable String area) {}

    private final Peers peers;

    private final Questions.Question<TestOrder, LinkTest.Result> linkTest;

    PeerController(Peers peers, Cells cells, Questions questions) {
        this.peers = peers;
        linkTest = questions.define(
                "test",
                TestOrder.class,
                LinkTest.Result.class,
                order -> peers.switchboard().link(order.peer()).orElse(null) instanceof SbcapLink link
                        ? link.test(
                                peers.switchboard().carriedBy(order.peer()),
                                peers.find(order.peer())
                                        .orElseThrow()
                                        .radio()
                                        .sharing()
                                        .toCore(LinkTestPlace.of(order.area(), order.pool(), cells.inventory())))
                        : CompletableFuture.failedFuture(Refusal.conflict("name", "the link is down")));
    }

    @GetMapping
    @Operation(summary = "List the peers and the state of their links")
    Paged<PeerView> listPeers(Paging paging) {
        return paging.byKey(views(peers.roster().names()), PeerView::name);
    }

    @GetMapping("/{name}")
    @Operation(summary = "Get a peer")
    PeerView getPeer(@PathVariable String name) {
        return views(List.of(name)).stream().findFirst().orElseThrow(() -> ApiException.notFound("peer"));
    }

    @PutMapping("/{name}")
    @Operation(summary = "Add a peer (201) or change it (200)")
    ResponseEntity<PeerView> putPeer(
            @PathVariable String name,
            @RequestBody PeerRequest request,
            @RequestParam(defaultValue = "false") boolean force) {
        boolean added = peers.put(
                name, request.keepingSecretOf(peers.find(name).orElse(null)).check(name), force);
        return ResponseEntity.status(added ? HttpStatus.CREATED : HttpStatus.OK).body(getPeer(name));
    }

    @DeleteMapping("/{name}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Remove a peer; 409 while it carries warnings")
    void deletePeer(@PathVariable String name, @RequestParam(defaultValue = "false") boolean force) {
        peers.delete(name, force);
    }

    @PostMapping("/{name}/test")
    @Operation(summary = "Send a PWS-IWF a write with the test flag for one cell or tracking area")
    LinkTest.Result testPeer(@PathVariable String name, @RequestParam(required = false) @Nullable String area) {
        PeerSettings settings = peers.find(name).orElseThrow(() -> ApiException.notFound("peer"));
        if (settings instanceof SbcapPeer peer && peer.iwf()) {
            return linkTest.ask(
                            new TestOrder(name, peer.pool(), area),
                            Peers.LEADER_PATIENCE.plus(PeerSettings.duration(peer.responseTimeoutSeconds())))
                    .join();
        }
        throw Refusal.invalid("name", "only a peer with \"iwf\": true has a test flag; any other would broadcast");
    }

    private List<PeerView> views(List<String> names) {
        return peers.states(names).entrySet().stream()
                .flatMap(it -> peers
                        .find(it.getKey())
                        .map(settings -> new PeerView(
                                it.getKey(),
                                PeerRequest.showing(settings),
                                it.getValue().up() ? "up" : "down",
                                it.getValue().problem(),
                                Optional.ofNullable(peers.roster().members().get(it.getKey()))
                                        .map(Roster.Member::set)
                                        .orElse(null)))
                        .stream())
                .toList();
    }
}
