package org.cellbroadcast.testing;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpRequest;
import java.time.Instant;
import java.util.Arrays;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.stream.Stream;

/** A CAP message for the simulator's first site. */
public record Cap(String xml) {
    public static final String POLYGON = "<polygon>51.999,4.999 51.999,5.001 52.001,5.001 51.999,4.999</polygon>";
    public static final String INFO =
            "<info><language>en-GB</language><event>Flood</event><urgency>Immediate</urgency><severity>Extreme</severity>"
                    + "<certainty>Likely</certainty><headline>Flood</headline><area><areaDesc>Riverside</areaDesc>"
                    + POLYGON + "</area></info>";

    public static Cap alert(Instant sent) {
        return new Cap("<alert xmlns=\"urn:oasis:names:tc:emergency:cap:1.2\"><identifier>" + UUID.randomUUID()
                + "</identifier><sender>a@example</sender>" + "<sent>" + sent
                + "</sent><status>Actual</status><msgType>Alert</msgType><scope>Public</scope>" + INFO + "</alert>");
    }

    public String get(String element) {
        return xml.replaceFirst("(?s).*?<" + element + ">(.*?)</.*", "$1");
    }

    public Cap with(String element, String value) {
        return new Cap(xml.replaceFirst(
                "(?s)<" + element + ">.*?</" + element + ">",
                Matcher.quoteReplacement("<" + element + ">" + value + "</" + element + ">")));
    }

    public Cap replace(String old, String next) {
        assertThat(xml).contains(old);
        return new Cap(xml.replace(old, next));
    }

    public Cap inInfo(String elements) {
        return replace("<area>", elements + "<area>");
    }

    public Cap parameter(String name, String value) {
        return inInfo("<parameter><valueName>" + name + "</valueName><value>" + value + "</value></parameter>");
    }

    /** The next message of its series, sent a second later. */
    public Cap next(String type, Cap... others) {
        String references = Stream.concat(Arrays.stream(others), Stream.of(this))
                .map(it -> it.get("sender") + "," + it.get("identifier") + "," + it.get("sent"))
                .collect(joining(" "));
        return new Cap(xml.replaceFirst("<references>.*</references>", ""))
                .with("identifier", UUID.randomUUID().toString())
                .with("msgType", type)
                .with("sent", Instant.parse(get("sent")).plusSeconds(1).toString())
                .replace("</scope>", "</scope><references>" + references + "</references>");
    }

    public Rest.Answer post(Rest rest, String path, String... headers) {
        return rest.send("POST", path, "application/cap+xml", HttpRequest.BodyPublishers.ofString(xml), headers);
    }
}
