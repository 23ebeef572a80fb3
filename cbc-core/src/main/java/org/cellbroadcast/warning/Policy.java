package org.cellbroadcast.warning;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.cellbroadcast.area.Fence;
import org.cellbroadcast.cbs.GeographicalScope;

/** An operator's standing choices. */
public record Policy(
        Set<String> localLanguages,
        GeographicalScope scope,
        boolean plainPunctuation,
        Fence.Limits fenceLimits,
        DisplayTable displayTable,
        int maxTexts) {
    private static final Pattern TAG = Pattern.compile("([a-z]{2,3})(?:[-_][a-z0-9]{1,8}){0,4}");

    public static final Policy DEFAULT = new Policy(Set.of("en"), GeographicalScope.PLMN, false, Fence.Limits.WEA);

    public Policy {
        localLanguages = localLanguages.stream().map(Policy::baseLanguage).collect(Collectors.toUnmodifiableSet());
    }

    public Policy(
            Set<String> localLanguages,
            GeographicalScope scope,
            boolean plainPunctuation,
            Fence.Limits fenceLimits,
            DisplayTable displayTable) {
        this(localLanguages, scope, plainPunctuation, fenceLimits, displayTable, Composer.MAX_TEXTS);
    }

    /** With no table of what phones display. */
    public Policy(
            Set<String> localLanguages, GeographicalScope scope, boolean plainPunctuation, Fence.Limits fenceLimits) {
        this(localLanguages, scope, plainPunctuation, fenceLimits, DisplayTable.NONE);
    }

    public Policy withLocalLanguages(Set<String> others) {
        return new Policy(others, scope, plainPunctuation, fenceLimits, displayTable, maxTexts);
    }

    public Policy withMaxTexts(int most) {
        return new Policy(localLanguages, scope, plainPunctuation, fenceLimits, displayTable, most);
    }

    /** The ISO 639 code that a tag such as {@code en-GB} starts with; only that goes on the air. */
    public static String baseLanguage(String tag) {
        Matcher matcher = TAG.matcher(tag.strip().toLowerCase(Locale.ROOT));
        if (!matcher.matches()) {
            throw new IllegalArgumentException("'" + tag + "' is not a language code such as en or de-CH");
        }
        return matcher.group(1);
    }
}
