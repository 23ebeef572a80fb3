package org.cellbroadcast.warnings.store;

import java.util.List;
import org.cellbroadcast.cbs.Catalogue;
import org.cellbroadcast.cbs.LanguageCodes;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.warning.Message;
import org.cellbroadcast.warning.Policy;
import org.springframework.stereotype.Component;

/**
 * Marks the messages that a server of format 1 may compose otherwise: under another identifier of their level, with
 * another language prefix, or with shapes that are not rounded outward. In an update it would take such a text for a new
 * one and alert everybody again, so a trigger refuses it a new message with the same text and level.
 */
@Component
class NewerMessages {
    private final Sql sql;

    NewerMessages(Sql sql) {
        this.sql = sql;
    }

    /** Tells the trigger that the present transaction knows an unchanged text when it sees one. */
    void liftGuard() {
        sql.write("SET LOCAL cbc.keeps_unchanged_texts = on");
    }

    /** Call it once all the messages of a version are stored, since two of them may have the same text. */
    void mark(Message message) {
        String language = message.language();
        if (language == null || message.text() == null) {
            return;
        }
        List<MessageIdentifier> level =
                Catalogue.levelOf(message.broadcast().key().identifier());
        String code = Policy.baseLanguage(language);
        if (level.size() > 1
                || message.broadcast().payload().coordinates() != null
                || !LanguageCodes.onAir(code, true).equals(code)) {
            sql.write(
                    "INSERT INTO newer_messages VALUES (?, ?)",
                    message.broadcast().id(),
                    level.stream().map(MessageIdentifier::value).toArray(Integer[]::new));
        }
    }
}
