package org.cellbroadcast.warnings;

import com.fasterxml.jackson.annotation.JsonRawValue;
import java.time.Instant;

/** The request is the body of that change, and the messages are as they then stood. */
public record VersionView(
        int version,
        String change,
        Instant createdAt,
        String author,

        @JsonRawValue @io.swagger.v3.oas.annotations.media.Schema(implementation = Object.class)
        String request,

        @JsonRawValue @io.swagger.v3.oas.annotations.media.Schema(implementation = MessageView[].class)
        String messages) {}
