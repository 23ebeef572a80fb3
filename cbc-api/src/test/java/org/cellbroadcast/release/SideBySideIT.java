package org.cellbroadcast.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.cellbroadcast.release.Requests.approve;
import static org.cellbroadcast.release.Requests.post;
import static org.cellbroadcast.release.Requests.send;
import static org.cellbroadcast.release.Requests.update;
import static org.cellbroadcast.release.Requests.warning;

import java.io.IOException;
import java.nio.file.Path;
import org.cellbroadcast.sim.Simulator;
import org.cellbroadcast.testing.Folders;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Has the new jar migrate the database under a released server, which keeps running and holds the links. */
@Tag("compatibility")
class SideBySideIT {
    private static final String STALE_QUERIES =
            "the running release, whose prepared queries fail if a table that it reads with SELECT * gains a column";

    @Test
    void eachServerGoesOnWithTheOthersWarnings(@TempDir(factory = Folders.class) Path folder) throws IOException {
        try (Simulator network = Air.newNetwork();
                RunningServer released = RunningServer.start(Build.RELEASED, folder)) {
            Records records = Records.fill(released, network);
            // Reading everything has the released server prepare its queries, as one that has run for long would have.
            Views views = Views.atRest(released, records);
            Air before = new Air(network);

            try (RunningServer current = released.startBeside(Build.NEW, folder)) {
                assertThatCode(() -> Views.atRest(released, records))
                        .as(STALE_QUERIES)
                        .doesNotThrowAnyException();
                assertThat(views.changesIn(Views.atRest(current, records)))
                        .as("what the new server shows otherwise than the released one")
                        .isEmpty();
                before.assertUnchanged();

                String tsunami = send(current.as(records.senderKey), warning("tsunami", "From the new one", 5));
                approve(released.as(records.approverKey), tsunami, 1);
                String storm = send(released.as(records.senderKey), warning("severe", "From the released one", 1));
                update(current.as(records.senderKey), storm, warning("severe", "Updated by the new one", 1));
                Air.awaitShown(network, "From the new one", "From the released one", "Updated by the new one");

                post(released.admin(), storm + "/cancel", null, 200);
                Records.awaitDelivery(current.admin());
                Air.assertNobodyWasAlertedTwice(network);
            }
            assertThat(released.process().output().lines())
                    .as(STALE_QUERIES)
                    .filteredOn(line -> line.contains("cached plan must not change result type"))
                    .isEmpty();
        }
    }
}
