package org.cellbroadcast.warning;

import static java.util.stream.Collectors.toSet;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cellbroadcast.cbs.Catalogue;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.jspecify.annotations.Nullable;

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
     * Returns the draft's proposals for an update. Where a text and its category are unchanged, it may go on under the identifier
     * that its message has, whatever the table would give it now, so that it keeps its Serial Number too.
     *
     * @param earlier what the warning's present version was asked for as
     */
    public List<Proposal> continuing(List<Proposal> proposals, Warning warning, AskedIdentifiers earlier) {
        return proposals.stream()
                .map(proposal -> proposal.orUnder(warning.messages().stream()
                        .filter(old -> isSameCategory(byId.get(proposal.id()), old, earlier))
                        .map(old -> old.broadcast().key().identifier().main())
                        .collect(toSet())))
                .toList();
    }

    /** Whether a text asks for the level of a message, and in the same way as before. */
    private static boolean isSameCategory(@Nullable Asked asked, Message old, AskedIdentifiers earlier) {
        MessageIdentifier running = old.broadcast().key().identifier().main();
        return asked != null
                && asked.level()
                && Catalogue.levelOf(asked.standard()).contains(running)
                && (!old.isCurrent()
                        || running.equals(asked.standard())
                        || earlier.standardsOf(running).contains(asked.standard()));
    }
}
