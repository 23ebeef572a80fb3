package org.cellbroadcast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.cellbroadcast.testing.Folders;
import org.cellbroadcast.testing.Jar;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands of an operator's day, against the demo. */
class OperatorIT {
    private Jar jar;

    @BeforeEach
    void copyJar(@TempDir(factory = Folders.class) Path folder) throws IOException {
        jar = new Jar(folder);
    }

    @AfterEach
    void stop() {
        jar.close();
    }

    private static String example(String name) {
        return Path.of("../examples", name).toAbsolutePath().toString();
    }

    @Test
    @Tag("system")
    void aDrillGoesFromItsFileToHandsetsAndThenKeysApprovalCampaignsAndTheAuditLogWork() throws IOException {
        jar.environment.put("CBC_APPROVAL_CATEGORIES", "presidential");
        Jar.Run demo = jar.demo("--campaign", example("drill.yaml"));
        assertThat(demo.output())
                .contains("Exercise alert (no), MI 4394", "Dette er en øvelse", "The drill is over", "show nothing");
        String admin = jar.environment.get("CBC_KEY");

        assertThat(jar.cbc("campaign", "submit", example("drill.yaml"), "--wait")
                        .expect(0))
                .contains("'Flood drill': active");
        assertThat(jar.cbc("campaign", "submit", example("monthly-test.yaml")).expect(0))
                .contains("Next run:");
        assertThat(jar.cbc("campaign", "cancel", "Flood drill", "--wait").expect(0))
                .contains("cancelled", "stopped");

        Jar.Run key = jar.cbc("keys", "create", "duty", "--role", "sender", "--tracking-area", "lte-ta:001-01-1");
        jar.environment.put("CBC_KEY", key.await("CBC_KEY=(\\S+)\\s"));
        assertThat(jar.cbc("send", "--category", "exercise", "--text", "Drill", "--whole-network")
                        .expect(1))
                .contains("403", "wholeNetwork");
        Jar.Run proposal = jar.cbc(
                "send",
                "--category",
                "presidential",
                "--text",
                "Take shelter",
                "--tracking-area",
                "lte-ta:001-01-1",
                "--wait");
        assertThat(proposal.expect(5)).contains("by duty: awaits approval", "In 30 cells");
        jar.environment.put("CBC_KEY", admin);
        assertThat(jar.cbc("approve", proposal.await("Warning ([^,]+),"), "1", "--wait")
                        .expect(0))
                .contains("active", "approved by admin");

        String export = jar.cbc("audit", "export").expect(0);
        String head = jar.piped(export, "audit", "verify", "-").await("elsewhere: (\\w{64})");
        assertThat(jar.cbc("audit", "verify", "--head", head).expect(0)).contains("intact");
        assertThat(jar.piped(export.replace("Take shelter", "All is well"), "audit", "verify", "-")
                        .expect(1))
                .contains("has been changed");
        jar.environment.put("CBC_KEY", "wrong");
        assertThat(jar.cbc("cancel", "x").expect(1)).contains("401");
    }

    @Test
    void completionIsAScriptThatKnowsTheCommands() throws IOException {
        String script = jar.cbc("completion").expect(0)
                + "\nCOMP_WORDS=(cbc campaign sub); COMP_CWORD=2; COMP_LINE='cbc campaign sub'; _complete_cbc; echo \"[${COMPREPLY[*]}]\"";

        assertThat(jar.start(script, List.of("bash")).expect(0)).contains("[submit]");
    }
}
