package org.cellbroadcast.database;

import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;

/** The embedded PostgreSQL cannot be run. The message says why and what to do. */
final class DataFolderException extends RuntimeException {
    private static final long serialVersionUID = 1;

    DataFolderException(String message) {
        super(message);
    }

    DataFolderException(String message, Throwable cause) {
        super(message + ": " + cause, cause);
    }

    /** Has Spring Boot print the message in place of a stack trace. */
    static final class Analyzer extends AbstractFailureAnalyzer<DataFolderException> {
        @Override
        protected FailureAnalysis analyze(Throwable failure, DataFolderException cause) {
            return new FailureAnalysis(
                    cause.getMessage(),
                    "CBC_DATA_DIR chooses the data folder; SPRING_DATASOURCE_URL uses a PostgreSQL of your own instead.",
                    cause);
        }
    }
}
