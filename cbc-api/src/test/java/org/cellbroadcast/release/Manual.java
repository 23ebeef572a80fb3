package org.cellbroadcast.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Pattern;

/** The released manual, which shows whether a test has found all that the released jar offers. */
final class Manual {
    private Manual() {}

    /** Lists the names of that form which a page gives as code, with or without a value. */
    static List<String> names(String page, String form) throws IOException {
        List<String> names = Pattern.compile("`(" + form + ")[`=]")
                .matcher(Files.readString(Build.releasedTree().resolve("docs").resolve(page)))
                .results()
                .map(match -> match.group(1))
                .toList();
        assertThat(names).as("the names in %s", page).isNotEmpty();
        return names;
    }
}
