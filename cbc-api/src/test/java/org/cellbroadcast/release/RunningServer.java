package org.cellbroadcast.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.cellbroadcast.testing.DataFolder;
import org.cellbroadcast.testing.Jar;
import org.cellbroadcast.testing.Rest;

/** One build's {@code cbc serve}. Closing it stops the server, and its PostgreSQL if it has started one. */
record RunningServer(Jar jar, Jar.Run process, Rest admin, Database database) implements AutoCloseable {
    /** Starts on a new data folder below the given one, and takes the admin key that the first start prints. */
    static RunningServer start(Build build, Path folder) throws IOException {
        return resume(build, folder, null);
    }

    /** Starts on the data folder that an earlier server has left below the given one. */
    static RunningServer resume(Build build, Path folder, String adminKey) throws IOException {
        Path data = folder.resolve("data");
        return serve(
                build.copyInto(folder),
                Map.of("CBC_DATA_DIR", data.toString()),
                adminKey,
                new Database(new DataFolder(data)));
    }

    /** Starts a second server on this one's database. */
    RunningServer startBeside(Build build, Path folder) throws IOException {
        return serve(build.copyInto(folder), database.folder().settings(), admin.key(), database);
    }

    /** Starts a second server on this one's data folder, which runs the database once this one has gone. */
    RunningServer startSuccessor(Build build, Path folder) throws IOException {
        Map<String, String> storage =
                Map.of("CBC_DATA_DIR", database.folder().path().toString(), "CBC_TAKE_OVER", "true");
        return serve(build.copyInto(folder), storage, admin.key(), database);
    }

    /** Starts on a database that no server runs, as one of an operator's own. */
    static RunningServer startOn(Database database, Build build, Path folder) throws IOException {
        return serve(build.copyInto(folder), database.folder().settings(), null, database);
    }

    private static RunningServer serve(Jar jar, Map<String, String> storage, String adminKey, Database database)
            throws IOException {
        jar.environment.putAll(storage);
        jar.environment.putAll(Map.of("CBC_APPROVAL_CATEGORIES", "presidential,tsunami", "CBC_WARM_UP_SECONDS", "1"));
        try {
            Jar.Run server = jar.cbc("serve");
            String url = server.await("ready at (\\S+)\\s");
            String key = adminKey == null ? server.await("CBC_KEY=(\\S+)\\s") : adminKey;
            jar.environment.putAll(Map.of("CBC_URL", url, "CBC_KEY", key));
            return new RunningServer(jar, server, new Rest(url, key), database);
        } catch (RuntimeException | AssertionError e) {
            jar.close();
            throw e;
        }
    }

    Rest as(String key) {
        return new Rest(admin.url(), key);
    }

    String text(String path) {
        Rest.Answer answer = admin.call("GET", path, null);
        assertThat(answer.status()).as(answer.text()).isEqualTo(200);
        return answer.text();
    }

    /** Has this build verify the whole audit chain, which must still pass through an earlier head. */
    void verifyAudit(String head) throws IOException {
        assertThat(jar.cbc("audit", "verify", "--head", head).expect(0)).contains("Entries 1 to ");
    }

    /** Prints the errors that it has logged, since an answer of 500 gives no cause and the log goes with its folder. */
    @Override
    public void close() {
        process.output()
                .lines()
                .filter(line -> line.matches("\\S+ +ERROR .*|(Caused by: )?[\\w.$]+(Exception|Error)\\b.*"))
                .distinct()
                .limit(20)
                .forEach(line -> System.out.println(jar.folder.getFileName() + ": " + line));
        jar.close();
    }
}
