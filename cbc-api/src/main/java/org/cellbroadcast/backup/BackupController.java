package org.cellbroadcast.backup;

import io.swagger.v3.oas.annotations.Operation;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.sql.SQLException;
import java.util.concurrent.Semaphore;
import org.cellbroadcast.audit.Audit;
import org.cellbroadcast.web.Api;
import org.cellbroadcast.web.ApiException;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
class BackupController {
    /** A backup holds a database connection for as long as its reader takes. */
    private final Semaphore oneAtATime = new Semaphore(1);

    private final Dump dump;
    private final Audit audit;

    BackupController(Dump dump, Audit audit) {
        this.dump = dump;
        this.audit = audit;
    }

    @PostMapping(Api.V1 + "/backup")
    @Operation(summary = "Take a backup of the whole database, as a zip file that cbc restore reads")
    void takeBackup(HttpServletResponse response) throws IOException, SQLException {
        if (!oneAtATime.tryAcquire()) {
            throw new ApiException(
                    HttpStatus.CONFLICT, "backup", "another is being taken from this server; wait for its end");
        }
        try {
            audit.record("backup.take", "", new Audit.Nothing());
            response.setContentType("application/zip");
            response.setHeader(HttpHeaders.CONTENT_DISPOSITION, "attachment; filename=cbc-backup.zip");
            dump.writeTo(response.getOutputStream());
        } catch (IOException | SQLException | RuntimeException e) {
            LoggerFactory.getLogger(BackupController.class).warn("A backup was not completed: {}", e.toString());
            if (!response.isCommitted()) {
                response.reset();
            }
            throw e;
        } finally {
            oneAtATime.release();
        }
    }
}
