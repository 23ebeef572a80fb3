package org.cellbroadcast.peers;

import static java.util.stream.Collectors.toMap;

import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import org.cellbroadcast.n50.AmfSet;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** Reads and writes the {@link Roster}. The caller provides the transaction. */
@Component
class PeerStore {
    private final PeerRepository repository;
    private final JdbcTemplate jdbc;

    PeerStore(PeerRepository repository, JdbcTemplate jdbc) {
        this.repository = repository;
        this.jdbc = jdbc;
    }

    Roster load() {
        return Roster.of(
                new TreeMap<>(repository.findAll().stream().collect(toMap(row -> row.name, PeerRow::settings))),
                jdbc.query(
                        "SELECT peer, url FROM discovered_amfs",
                        (row, number) -> new Roster.Member(row.getString(1), row.getString(2))));
    }

    /** The peer keeps its members only if it is still the same AMF set. */
    void save(String name, PeerSettings settings) {
        Optional<AmfSet> former = lock(name).flatMap(PeerSettings::amfSet);
        if (former.isEmpty() || !former.equals(settings.amfSet())) {
            deleteMembers(name);
        }
        repository.save(new PeerRow(
                name,
                settings,
                jdbc.queryForObject("SELECT min(url) FROM discovered_amfs WHERE peer = ?", String.class, name)));
    }

    void delete(String name) {
        repository.deleteById(name);
    }

    /**
     * Replaces the members of a set, unless its settings have changed since they were discovered.
     *
     * @param urls not empty, and with the AMF first that a server of format 1 should use
     * @return whether they were stored
     */
    boolean saveMembers(String name, N50Peer settings, List<String> urls) {
        if (!lock(name).equals(Optional.of(settings))) {
            return false;
        }
        deleteMembers(name);
        urls.forEach(url -> jdbc.update("INSERT INTO discovered_amfs (peer, url) VALUES (?, ?)", name, url));
        repository.save(new PeerRow(name, settings, urls.get(0)));
        return true;
    }

    private void deleteMembers(String name) {
        jdbc.update("DELETE FROM discovered_amfs WHERE peer = ?", name);
    }

    private Optional<PeerSettings> lock(String name) {
        return repository.findLockedByName(name).map(PeerRow::settings);
    }
}
