package org.cellbroadcast.peers;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.n50.N50Link;
import org.cellbroadcast.n50.NrfSession;
import org.jspecify.annotations.Nullable;

/**
 * On the leader, the session of each peer that has an NRF, and the changes of membership that follow from what it
 * discovers. The caller keeps {@link #follow}, {@link #discovered} and {@link #close} from overlapping.
 */
final class NrfContacts {
    /** Takes the members that the NRF has listed for a set, and passes them on to {@link #discovered}. */
    interface Listener {
        CompletableFuture<Void> found(String set, N50Peer settings, List<String> urls);
    }

    private record Contact(N50Peer settings, @Nullable NrfSession session, Membership membership) {
        void close() {
            if (session != null) {
                session.close();
            }
        }
    }

    private final Links links;
    private final Connector connector;
    private final BooleanSupplier leads;
    private final Listener listener;
    private final Map<String, Contact> contacts = new ConcurrentHashMap<>();

    /** The names of the members that the last list of their set left out. */
    private final Set<String> unlisted = ConcurrentHashMap.newKeySet();

    NrfContacts(Links links, Connector connector, BooleanSupplier leads, Listener listener) {
        this.links = links;
        this.connector = connector;
        this.leads = leads;
        this.listener = listener;
    }

    /** A new session opens before the old one closes, so that a change of settings does not end the registration. */
    void follow(Roster roster) {
        List<Contact> outdated = new ArrayList<>();
        for (String name : List.copyOf(contacts.keySet())) {
            if (!requireNonNull(contacts.get(name))
                    .settings()
                    .equals(roster.configured().get(name))) {
                outdated.add(contacts.remove(name));
            }
        }
        roster.configured().forEach((name, settings) -> {
            if (settings instanceof N50Peer peer && peer.nrf() != null) {
                contacts.computeIfAbsent(name, key -> new Contact(peer, open(name, peer), new Membership()));
            }
        });
        outdated.forEach(Contact::close);
        unlisted.retainAll(roster.members().keySet());
    }

    /** Returns the members that a set should have now that the NRF has listed these, or nothing if it has them. */
    Optional<List<String>> discovered(String set, N50Peer settings, List<String> listed, Roster roster) {
        Contact contact = contacts.get(set);
        if (contact == null || !contact.settings().equals(settings)) {
            return Optional.empty();
        }
        List<String> listedNames =
                listed.stream().map(url -> new Roster.Member(set, url).name()).toList();
        List<Membership.Amf> present = new ArrayList<>();
        for (Roster.Member member : roster.membersOf(set)) {
            Set<MessageKey> carried = Set.copyOf(links.switchboard.carriedBy(member.name()));
            boolean missing = !listed.contains(member.url());
            if (missing) {
                unlisted.add(member.name());
            } else {
                unlisted.remove(member.name());
            }
            if (links.switchboard.link(member.name()).orElse(null) instanceof N50Link link) {
                link.declineWrites(key -> missing
                        && !carried.contains(key)
                        && listedNames.stream().anyMatch(this::isUp));
            }
            present.add(new Membership.Amf(member.url(), isUp(member.name()), !carried.isEmpty()));
        }
        List<String> next = contact.membership().next(present, listed);
        if (present.stream().anyMatch(amf -> amf.carrying() && !next.contains(amf.url()))) {
            // Whoever takes its messages over is then known to carry them, and keeps the set from being deleted.
            listedNames.stream().filter(this::isUp).findFirst().ifPresent(links::writeAgainThrough);
        }
        return Set.copyOf(next).equals(present.stream().map(Membership.Amf::url).collect(toSet()))
                ? Optional.empty()
                : Optional.of(next);
    }

    /** Returns what is amiss between a peer or a member and its NRF. This method may be called at any time. */
    Optional<String> problem(String name) {
        return unlisted.contains(name)
                ? Optional.of("the NRF no longer lists it; it stays while it is needed")
                : Optional.ofNullable(contacts.get(name)).map(Contact::session).flatMap(NrfSession::problem);
    }

    void close() {
        follow(Roster.EMPTY);
    }

    private boolean isUp(String link) {
        return links.switchboard.problem(link).isEmpty();
    }

    /** Returns null if this server lacks the peer's SSL bundle, which its links then show as their problem. */
    private @Nullable NrfSession open(String name, N50Peer peer) {
        try {
            return connector.n50.register(
                    peer.session(connector),
                    leads,
                    urls -> listener.found(
                            name, peer, urls.stream().map(URI::toString).toList()));
        } catch (IllegalArgumentException e) {
            return null;
        }
    }
}
