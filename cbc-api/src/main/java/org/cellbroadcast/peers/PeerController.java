package org.cellbroadcast.peers;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.swagger.v3.oas.annotations.Operation;
import java.util.Optional;
import org.cellbroadcast.delivery.Link;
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
    /** The problem says why a peer is down, or what is amiss although it is up. */
    record PeerView(
            String name,
            @JsonUnwrapped PeerRequest settings,
            String state,
            @Nullable String problem) {}

    private final Peers peers;

    PeerController(Peers peers) {
        this.peers = peers;
    }

    @GetMapping
    @Operation(summary = "List the peers and the state of their links")
    Paged<PeerView> listPeers(Paging paging) {
        return paging.byKey(
                peers.all().stream().flatMap(peer -> view(peer.name()).stream()).toList(), PeerView::name);
    }

    @GetMapping("/{name}")
    @Operation(summary = "Get a peer")
    PeerView getPeer(@PathVariable String name) {
        return view(name).orElseThrow(() -> ApiException.notFound("peer"));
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
    @Operation(summary = "Send a PWS-IWF a write with the test flag, which radio nodes answer and do not broadcast")
    LinkTest.Result testPeer(@PathVariable String name) {
        PeerSettings settings = peers.find(name).orElseThrow(() -> ApiException.notFound("peer"));
        if (settings instanceof SbcapPeer peer
                && peer.iwf()
                && peers.switchboard().link(name).orElse(null) instanceof SbcapLink link) {
            return link.test(peers.switchboard().carriedBy(name)).join();
        }
        throw Refusal.invalid("name", "only a peer with \"iwf\": true has a test flag; any other would broadcast");
    }

    private Optional<PeerView> view(String name) {
        Optional<String> problem = peers.switchboard().problem(name);
        String amiss = problem.or(() -> peers.switchboard().link(name).flatMap(Link::notice))
                .orElse(null);
        return peers.find(name)
                .map(settings ->
                        new PeerView(name, PeerRequest.showing(settings), problem.isEmpty() ? "up" : "down", amiss));
    }
}
