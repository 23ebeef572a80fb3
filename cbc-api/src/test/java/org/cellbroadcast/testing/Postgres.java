package org.cellbroadcast.testing;

import java.io.IOException;
import java.util.List;

/** Debian's PostgreSQL, in the folder of a {@link Jar} and among its processes. The user {@code cbc} needs no password. */
public record Postgres(Jar jar) {
    /** PostgreSQL does not run as root. */
    private static final String AS_NOBODY =
            "PATH=$(echo /usr/lib/postgresql/*/bin | tr ' ' :):$PATH; exec unshare --map-user=65534 --map-group=65534 sh -ec \"$0\"";

    /** Starts a shell script that has PostgreSQL's programs on its path. */
    public Jar.Run run(String script) throws IOException {
        return jar.start("", List.of("bash", "-ec", AS_NOBODY, script));
    }

    public Jar.Run serve(String folder, int port) throws IOException {
        Jar.Run run = run("exec postgres -D " + folder + " -p " + port
                + " -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c lc_messages=C");
        run.await("(ready to accept)");
        return run;
    }
}
