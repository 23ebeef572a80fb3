package org.cellbroadcast.warning;

import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.cbs.Catalogue;
import org.cellbroadcast.cbs.MessageIdentifier;

/**
 * The identifiers that a draft means by the specification, before the {@link DisplayTable} has moved any within its level.
 * Rights and approvals go by these, and so does the question whether an update changes a text's category.
 */
public final class AskedIdentifiers {
    public static final AskedIdentifiers NONE = new AskedIdentifiers(Map.of());

    /**
     * @param standard for the main language
     * @param level whether any other of its level will do
     */
    private record Asked(MessageIdentifier standard, boolean level) {}

    private record Match(int position, Proposal proposal, Message old) {}

    private final Map<String, Asked> byId;

    private AskedIdentifiers(Map<String, Asked> byId) {
        this.byId = byId;
    }

    public static AskedIdentifiers of(Draft draft) {
        Map<String, Asked> byId = new HashMap<>();
        Findings ignored = new Findings();
        for (Draft.Text text : draft.texts()) {
            ignored.check("category", draft.classificationOf(text)::identifier)
                    .ifPresent(it -> byId.put(text.idOrLanguage(), new Asked(it.main(), draft.asksForLevel(text))));
        }
        if (draft.texts().isEmpty()) {
            ignored.check("category", draft.classification()::identifier)
                    .ifPresent(it -> byId.put(
                            Composer.NO_TEXT,
                            new Asked(it.main(), draft.classification().isLevel())));
        }
        return new AskedIdentifiers(byId);
    }

    /** What one of the draft's proposals would have without the table. */
    public MessageIdentifier standardOf(Proposal proposal) {
        Asked asked = byId.get(proposal.id());
        return asked == null ? proposal.identifier() : asked.standard().inLanguageOf(proposal.identifier());
    }

    /** What a message of the draft's version may have been asked for as. There are several where its texts differ within one level. */
    public Stream<AlertClass> asAsked(AlertClass alert) {
        return standardsOf(alert.identifier()).stream()
                .map(it -> new AlertClass(alert.identifier(), alert.warningType(), it));
    }

    private List<MessageIdentifier> standardsOf(MessageIdentifier identifier) {
        List<MessageIdentifier> standards = byId.values().stream()
                .filter(it -> it.level()
                        ? Catalogue.levelOf(it.standard()).contains(identifier.main())
                        : it.standard().equals(identifier.main()))
                .map(it -> it.standard().inLanguageOf(identifier))
                .distinct()
                .toList();
        return standards.isEmpty() ? List.of(identifier) : standards;
    }

    /**
     * Returns the draft's proposals for an update. One whose text and category are unchanged gets the identifier that its
     * message has, whatever the table would give it now, so that it keeps its Serial Number too.
     *
     * @param earlier what the warning's present version was asked for as
     */
    public List<Proposal> continuing(
            List<Proposal> proposals, Warning warning, AskedIdentifiers earlier, Warning.Occasion occasion) {
        Set<UUID> own =
                warning.messages().stream().map(it -> it.broadcast().id()).collect(toSet());
        List<Match> matches = new ArrayList<>();
        for (int i = 0; i < proposals.size(); i++) {
            Proposal proposal = proposals.get(i);
            for (Message old : candidatesFor(proposal, warning)) {
                Proposal kept = underIdentifierOf(old, proposal, earlier);
                if (old.says(kept)
                        && (!old.broadcast().isOver(occasion.now())
                                || occasion.serials()
                                        .canResume(
                                                old.broadcast(),
                                                kept.keeping(
                                                        old.broadcast().key().identifier()),
                                                own))) {
                    matches.add(new Match(i, kept, old));
                }
            }
        }
        // Each message goes on for one proposal at most. Any other is a new message, and follows the table.
        matches.sort(Comparator.<Match, Boolean>comparing(it -> !it.old().isCurrent())
                .thenComparing(it -> !it.old()
                        .broadcast()
                        .extent()
                        .wantedArea()
                        .mayMeet(it.proposal().area()))
                .thenComparing(it -> !it.old().id().equals(it.proposal().id())));
        Map<Integer, Proposal> chosen = new HashMap<>();
        Set<UUID> taken = new HashSet<>();
        for (Match match : matches) {
            if (!chosen.containsKey(match.position())
                    && taken.add(match.old().broadcast().id())) {
                chosen.put(match.position(), match.proposal());
            }
        }
        return IntStream.range(0, proposals.size())
                .mapToObj(i -> chosen.getOrDefault(i, proposals.get(i)))
                .toList();
    }

    /** The messages that a {@link Revision} would let a proposal go on from, the newest first. */
    private static List<Message> candidatesFor(Proposal proposal, Warning warning) {
        List<Message> all = new ArrayList<>(warning.messages());
        Collections.reverse(all);
        Optional<Message> latest =
                all.stream().filter(it -> it.id().equals(proposal.id())).findFirst();
        return all.stream()
                .filter(it -> it.isCurrent()
                        || proposal.resume()
                        || latest.filter(it::equals).isPresent())
                .toList();
    }

    /** It is the proposal itself unless it asks for the message's level, and in the same way as before. */
    private Proposal underIdentifierOf(Message old, Proposal proposal, AskedIdentifiers earlier) {
        Asked asked = byId.get(proposal.id());
        MessageIdentifier running = old.broadcast().key().identifier().main();
        boolean sameCategory = asked != null
                && asked.level()
                && Catalogue.levelOf(asked.standard()).contains(running)
                && (!old.isCurrent()
                        || running.equals(asked.standard())
                        || earlier.standardsOf(running).contains(asked.standard()));
        return sameCategory
                ? proposal.with(
                        running.inLanguageOf(proposal.identifier()),
                        proposal.catchment(),
                        proposal.timing(),
                        proposal.resume())
                : proposal;
    }
}
