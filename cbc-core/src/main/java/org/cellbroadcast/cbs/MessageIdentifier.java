package org.cellbroadcast.cbs;

import java.util.Optional;
import java.util.Set;

/** The source and type of a message (TS 23.041 9.4.1.2.2). {@link Catalogue} says what each value means. */
public record MessageIdentifier(int value) {
    public static final MessageIdentifier GEOFENCE_TRIGGER = new MessageIdentifier(4400);

    private static final Set<Integer> TESTS = Set.of(4355, 4380, 4381, 4382, 4393, 4394, 4395, 4398, 4399, 4411, 4422);

    public MessageIdentifier {
        if (value < 0 || value > 0xFFFF) {
            throw new IllegalArgumentException("a Message Identifier is 0-65535, not " + value);
        }
    }

    public boolean isEtws() {
        return in(4352, 4359) || in(4412, 4422);
    }

    public boolean isPresidential() {
        return value == 4370 || value == 4383;
    }

    /** Whether it goes before all others, and does not wait for room. */
    public boolean isUrgent() {
        return isEtws() || isPresidential();
    }

    /** A public warning that is no test. */
    public boolean isLiveAlert() {
        return in(4352, 6399) && !isTest();
    }

    /** Tests, exercises and the class that operators use for their own tests. */
    public boolean isTest() {
        return TESTS.contains(value);
    }

    /** Handsets may drop these unless their user reads the language (9.4.1.2.3). */
    public boolean isAdditionalLanguage() {
        return in(4383, 4395) || value == 4397 || value == 4399;
    }

    public boolean isOperatorSpecific() {
        return in(0xA000, 0xAFFF);
    }

    /** The identifier of the same class for additional languages; from one of those, the local language's. */
    public Optional<MessageIdentifier> twin() {
        int distance = in(4370, 4395) ? 13 : in(4396, 4399) ? 1 : 0;
        return distance == 0
                ? Optional.empty()
                : Optional.of(new MessageIdentifier(isAdditionalLanguage() ? value - distance : value + distance));
    }

    /** The identifier of the same class for the local language, which may be this one. */
    public MessageIdentifier main() {
        return isAdditionalLanguage() ? twin().orElseThrow() : this;
    }

    /** This one or its twin, whichever is for the same kind of language as the other. */
    public MessageIdentifier inLanguageOf(MessageIdentifier other) {
        return isAdditionalLanguage() == other.isAdditionalLanguage() ? this : twin().orElse(this);
    }

    private boolean in(int first, int last) {
        return value >= first && value <= last;
    }

    @Override
    public String toString() {
        return Integer.toString(value);
    }
}
