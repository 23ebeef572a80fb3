package org.cellbroadcast.cluster;

/** What servers tell each other about. */
public enum Topic {
    /** Messages whose intent has changed. */
    INTENTS,
    /** Warnings that have changed. */
    CHANGES,
    /** Warnings and Stop-Alls whose change or new status the leader has dealt with. */
    STATUSES,
    EVENTS,
    PEERS,
    KEYS,
    CELLS,
    QUESTIONS,
    ANSWERS
}
