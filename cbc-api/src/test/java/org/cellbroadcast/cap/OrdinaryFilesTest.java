package org.cellbroadcast.cap;

import static org.assertj.core.api.Assertions.assertThat;

import org.cellbroadcast.testing.Cap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Messages that bend the schema, or come in an envelope. */
class OrdinaryFilesTest extends SenderTest {
    @Test
    void oneAlertInAnEnvelopeIsReadAndSeveralAreCounted() {
        Cap envelope = file("edxl-one-alert");

        post(new Cap(envelope.xml().replaceFirst("(?s)<contentObject>.*</contentObject>", "$0$0$0")), "")
                .expectProblem(422, "alert");
        assertThat(post(new Cap(envelope.xml().replaceFirst("(?s)<alert.*</alert>", "$0$0")), "")
                        .text())
                .contains("holds 2 alerts");
        post(
                        envelope.replace(
                                "</distributionID>",
                                "</distributionID><distributionStatus>Exercise</distributionStatus>"),
                        "")
                .expectProblem(422, "status");

        assertThat(outcomes("", envelope)).containsExactly("sent");
        awaitOnAir("Grass fire", "", "", "");
    }

    @Test
    void repeatedProseIsJoined() {
        Cap twice = file("fork-1-alert")
                .inInfo("<instruction>Stay in.</instruction><instruction>Shut the windows.</instruction>")
                .replace("</areaDesc>", "</areaDesc><areaDesc>And around</areaDesc>");

        assertThat(messages(twice, "")).isEqualTo("4376 Gales in both towns\nStay in.\nShut the windows.");
    }

    @ParameterizedTest
    @CsvSource({"status, Test", "severity, Minor", "expires, 2030-01-01T00:00:00Z", "language, de"})
    void aRepeatedStatusClassOrTimeIsRefused(String element, String other) {
        post(
                        file("fork-1-alert")
                                .replace("</" + element + ">", "</%1$s><%1$s>%2$s</%1$s>".formatted(element, other)),
                        "")
                .expectProblem(422, element);
    }
}
