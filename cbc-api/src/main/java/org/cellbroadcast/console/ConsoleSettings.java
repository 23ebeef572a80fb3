package org.cellbroadcast.console;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;

/**
 * Under {@code cbc.console.}.
 *
 * @param tileUrl of a tile server, as Leaflet takes it
 */
@ConfigurationProperties("cbc.console")
record ConsoleSettings(@Nullable String tileUrl, @Nullable String tileAttribution) {
    private static final Pattern TILES = Pattern.compile(
            "(https?://(?:\\{s}\\.)?[\\w.-]+(?::\\d+)?)/(?=.*\\{z})(?=.*\\{x})(?=.*\\{-?y})(?:[^\\s{}]|\\{(?:[zxyr]|-y)})+");

    ConsoleSettings {
        tileUrl = tileUrl == null || tileUrl.isBlank() ? null : tileUrl.strip();
        if (tileUrl != null && !TILES.matcher(tileUrl).matches()) {
            throw new IllegalArgumentException(
                    "CBC_CONSOLE_TILE_URL is a template such as https://tiles.example.net/{z}/{x}/{y}.png");
        }
    }

    /** Nothing runs or loads but our own files and the tiles, and no string can become markup. */
    String contentSecurityPolicy() {
        // Leaflet ends the loading of a tile by giving it an empty image as data.
        String tiles = tileUrl == null
                ? ""
                : " data: " + TILES.matcher(tileUrl).replaceFirst("$1").replace("{s}", "*");
        return "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self'" + tiles
                + "; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types default";
    }
}
