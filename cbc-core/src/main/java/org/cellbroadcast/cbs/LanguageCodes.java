package org.cellbroadcast.cbs;

import java.util.Map;
import java.util.Set;

/**
 * Android hides a filtered message whose language prefix is not, letter for letter, the language of its own locale, and
 * shows one that has no prefix.
 */
public final class LanguageCodes {
    private static final String NONE = "und";

    /** Android's locales have another code for these. One of three letters fits no prefix. */
    private static final Map<String, String> SPELT_OTHERWISE =
            Map.of("no", "nb", "tl", "fil", "mo", "ro", "sh", "sr", "jw", "jv", "tw", "ak", "bh", "bho");

    /** Android has long reported these three languages by their withdrawn codes, so neither spelling suits every phone. */
    private static final Set<String> SPELT_BOTH_WAYS = Set.of("he", "iw", "id", "in", "yi", "ji");

    private LanguageCodes() {}

    /**
     * Returns the code to give a {@link TextEncoder} for an ISO 639 code in lower case.
     *
     * @param filtered whether handsets filter the message's identifier by language
     */
    public static String onAir(String language, boolean filtered) {
        return filtered && SPELT_BOTH_WAYS.contains(language) ? NONE : SPELT_OTHERWISE.getOrDefault(language, language);
    }
}
