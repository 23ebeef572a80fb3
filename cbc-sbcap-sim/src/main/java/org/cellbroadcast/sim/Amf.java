package org.cellbroadcast.sim;

import static java.util.stream.Collectors.toMap;

import io.netty.channel.Channel;
import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.delivery.Outcome;
import org.cellbroadcast.http2.Http2Client;
import org.cellbroadcast.http2.Http2Server;
import org.cellbroadcast.http2.HttpMessage;
import org.cellbroadcast.http2.Tls;
import org.cellbroadcast.n50.Multipart;
import org.cellbroadcast.n50.Namf;
import org.cellbroadcast.ngap.Ngap;
import org.cellbroadcast.sbcap.Cause;
import org.cellbroadcast.sim.radio.Order;
import org.cellbroadcast.sim.radio.RadioNetwork;
import org.jspecify.annotations.Nullable;

/** An AMF, over cleartext HTTP/2. It keeps its subscriptions, and no warning state. */
@SuppressWarnings("FutureReturnValueIgnored") // What cannot be sent is lost, as it would be in a real one.
public final class Amf extends CoreNode {
    private static final Duration TIMEOUT = Duration.ofSeconds(30);
    private static final int MAX_SUBSCRIPTIONS = 100;
    private static final Namf.PwsInformation NO_MESSAGE = new Namf.PwsInformation(0, 0, null, null, null, null);

    private record Subscription(
            String kind, URI callback, @Nullable String nfId, Http2Client client) {}

    /** By id. */
    private final Map<String, Subscription> subscriptions = new ConcurrentHashMap<>();

    /** The subscription that each NF has last replaced in each class. It notifies no more, and can still be deleted. */
    private final Map<List<String>, String> replaced = new HashMap<>();

    private volatile Predicate<HttpMessage> authorized = request -> true;
    private int lastId;

    /** Notifications leave one after the other, so that a restart never overtakes its failure. */
    private volatile CompletableFuture<?> notifying = CompletableFuture.completedFuture(null);

    Amf(Site site) {
        super(site);
        listen(new Http2Server(site.address(), null, loop, new Service()).bound());
    }

    /** As after a restart. */
    public void forgetSubscriptions() {
        onLoop(() -> {
            List.copyOf(subscriptions.keySet()).forEach(this::unsubscribe);
            replaced.clear();
        });
    }

    /** Refuses the requests that fail the check of their access token. */
    void demandTokens(Predicate<HttpMessage> check) {
        authorized = check;
    }

    /** Sends the octets as the PDU of a notification. */
    @Override
    public void send(Octets pdu) {
        onLoop(() -> notify(Namf.PWS_RF, NO_MESSAGE, pdu, List.of()));
    }

    @Override
    public void close() {
        super.close();
        forgetSubscriptions();
    }

    /** The class of each subscription, and where its notifications go. */
    Map<String, URI> callbacks() {
        return subscriptions.values().stream().collect(toMap(Subscription::kind, Subscription::callback));
    }

    boolean isNotifying() {
        return !notifying.isDone();
    }

    @Override
    Simulator.PeerRequest peerRequest(String host) {
        return new Simulator.PeerRequest(
                "n50",
                null,
                null,
                0,
                pool(),
                "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + port(),
                null);
    }

    @Override
    void report(RadioNode node, List<Cell> cells, boolean failed) {
        send((failed ? AmfMessages.failure(node, cells) : AmfMessages.restart(node, cells)).encode());
    }

    private CompletableFuture<HttpMessage> transfer(HttpMessage request) {
        Multipart body = Multipart.read(request);
        Namf.N2InformationTransferReqData json = Namf.read(body.json(), Namf.N2InformationTransferReqData.class);
        Namf.PwsInformation information = Namf.required(
                Namf.required(json.n2Information(), "n2Information").pwsInfo(), "pwsInfo");
        log(body.pdu(information));
        Pdu pdu = Ngap.read(body.pdu(information));
        Order order = AmfMessages.orderOf(json, information, pdu);
        log(order);
        CompletableFuture<HttpMessage> answer = new CompletableFuture<>();
        enqueue(refusal -> {
            List<TrackingArea> unknown = radio.unknownTo(pool(), order);
            if (refusal != null
                    || (!unknown.isEmpty() && unknown.size() == order.routing().size())) {
                return () ->
                        answer.complete(refusal(refusal == null ? Cause.TRACKING_AREA_NOT_VALID : new Cause(refusal)));
            }
            List<RadioNetwork.Report> reports = carryOut(order);
            boolean wanted = Boolean.TRUE.equals(information.sendRanResponse());
            boolean subscribed =
                    subscriptions.values().stream().anyMatch(it -> it.kind().equals(Namf.PWS_BCAL));
            Namf.PwsResponseData data = new Namf.PwsResponseData(
                    pdu.header().procedureCode(),
                    information.serialNumber(),
                    information.messageIdentifier(),
                    unknown.stream().map(area -> Namf.Tai.of(area, null)).toList(),
                    (wanted && !subscribed) ? true : null);
            return () -> {
                answer.complete(json(200, new Namf.N2InformationTransferRspData(Namf.INITIATED, data)));
                if (wanted && indications) {
                    RanResponses.inParts(order, reports)
                            .forEach(part -> notify(
                                    Namf.PWS_BCAL,
                                    information,
                                    AmfMessages.response(part).encode(),
                                    part.emptyNodes()));
                }
            };
        });
        return answer;
    }

    private HttpMessage subscribe(HttpMessage request) {
        Namf.SubscriptionCreateData data = Namf.read(request.body(), Namf.SubscriptionCreateData.class);
        String kind = Namf.required(data.n2InformationClass(), "n2InformationClass");
        URI callback = URI.create(Namf.required(data.n2NotifyCallbackUri(), "n2NotifyCallbackUri"));
        Namf.required(callback.getScheme() == null ? null : callback.getHost(), "the host of n2NotifyCallbackUri");
        subscriptions.forEach((id, other) -> {
            if (other.kind().equals(kind)
                    && other.nfId() != null
                    && other.nfId().equals(data.nfId())) {
                subscriptions.remove(id);
                replaced.put(List.of(other.nfId(), kind), id);
                // The notifications that are already under way still arrive.
                notifying.whenCompleteAsync((done, error) -> other.client().close(), loop);
            }
        });
        if (subscriptions.size() >= MAX_SUBSCRIPTIONS) {
            return problem(403, "there are " + MAX_SUBSCRIPTIONS + " subscriptions already");
        }
        String id = Integer.toString(++lastId);
        subscriptions.put(
                id,
                new Subscription(
                        kind,
                        callback,
                        data.nfId(),
                        new Http2Client(callback, Tls.DEFAULT, loop, TIMEOUT, Http2Client.Listener.NONE)));
        return json(201, new Namf.SubscriptionCreatedData(id, kind))
                .with("location", "http://" + request.header(":authority").orElse("") + Namf.SUBSCRIPTIONS + "/" + id);
    }

    private boolean unsubscribe(String id) {
        Subscription removed = subscriptions.remove(id);
        if (removed != null) {
            removed.client().close();
        }
        return removed != null || replaced.values().remove(id);
    }

    private void notify(String kind, Namf.PwsInformation about, Octets pdu, List<RadioNode> emptyNodes) {
        Namf.N2InfoContainer container = new Namf.N2InfoContainer(
                kind,
                new Namf.PwsInformation(
                        about.messageIdentifier(),
                        about.serialNumber(),
                        Multipart.reference(pdu.length() > 1 ? pdu.at(1) : 0),
                        emptyNodes.stream()
                                .map(node -> Namf.GlobalRanNodeId.of(node, null))
                                .toList(),
                        null,
                        null));
        subscriptions.forEach((id, subscription) -> {
            if (subscription.kind().equals(kind) && isReachable()) {
                HttpMessage request = Multipart.of(new Namf.N2InformationNotification(id, container, null), pdu)
                        .asBodyOf(HttpMessage.request("POST", subscription.callback()));
                notifying = notifying
                        .exceptionally(lost -> null)
                        .thenComposeAsync(before -> subscription.client().send(request, TIMEOUT), loop);
            }
        });
    }

    private static HttpMessage refusal(Cause cause) {
        int status = cause.verdict() == Outcome.Verdict.BUSY ? 503 : 403;
        return json(
                status,
                new Namf.N2InformationTransferError(
                        new Namf.ProblemDetails(status, null, null), new Namf.PwsErrorData(cause.value())));
    }

    static HttpMessage problem(int status, String detail) {
        return HttpMessage.response(status)
                .withBody(Namf.PROBLEM, Namf.write(new Namf.ProblemDetails(status, null, detail)));
    }

    static HttpMessage json(int status, Record body) {
        return HttpMessage.response(status).withBody(Namf.JSON, Namf.write(body));
    }

    private final class Service implements Http2Server.Handler {
        @Override
        public void connected(Channel connection) {
            admit(connection);
        }

        @Override
        public Optional<HttpMessage> turnAway(HttpMessage head) {
            if (!authorized.test(head)) {
                return Optional.of(problem(401, "the access token is missing or not valid"));
            }
            return head.path().startsWith(Namf.API)
                    ? Optional.empty()
                    : Optional.of(problem(404, "the only service is " + Namf.API));
        }

        @Override
        public CompletableFuture<HttpMessage> serve(HttpMessage request) {
            String route = request.method() + " " + request.path();
            String removal = "DELETE " + Namf.SUBSCRIPTIONS + "/";
            try {
                if (route.equals("POST " + Namf.TRANSFER)) {
                    return transfer(request);
                }
                if (route.equals("POST " + Namf.SUBSCRIPTIONS)) {
                    return CompletableFuture.completedFuture(subscribe(request));
                }
                boolean removed = route.startsWith(removal) && unsubscribe(route.substring(removal.length()));
                return CompletableFuture.completedFuture(
                        removed ? HttpMessage.response(204) : problem(404, "there is no such resource"));
            } catch (IllegalArgumentException e) {
                return CompletableFuture.completedFuture(problem(400, String.valueOf(e.getMessage())));
            }
        }
    }
}
