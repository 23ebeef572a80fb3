package org.cellbroadcast.release;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads our own metrics from a scrape. Those of the JVM and the libraries come and go with their versions. */
final class Metrics {
    private static final Pattern TYPE = Pattern.compile("# TYPE (cbc_\\w+) (\\w+)");
    private static final Pattern SAMPLE = Pattern.compile("(cbc_\\w+)(.*)");
    private static final Pattern LABEL = Pattern.compile("(\\w+)=\"(?:[^\"\\\\]|\\\\.)*+\"");

    private Metrics() {}

    static Contract of(String scrape) {
        Contract contract = new Contract();
        for (String line : scrape.lines().toList()) {
            Matcher type = TYPE.matcher(line);
            Matcher sample = SAMPLE.matcher(line);
            if (type.matches()) {
                contract.offer(type.group(1));
                contract.offer(type.group(1) + " is a " + type.group(2));
            } else if (sample.matches()) {
                contract.offer(sample.group(1));
                LABEL.matcher(sample.group(2))
                        .results()
                        .forEach(label -> contract.offer(sample.group(1) + " has the label " + label.group(1)));
            }
        }
        return contract;
    }
}
