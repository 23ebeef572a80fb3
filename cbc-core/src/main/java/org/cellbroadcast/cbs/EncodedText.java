package org.cellbroadcast.cbs;

import java.util.List;

/**
 * A text as it will be broadcast.
 *
 * @param text after normalisation: exactly what handsets show
 * @param roomOnLastPage in characters; one from the GSM7 extension table or beyond UCS-2 takes two
 * @param room the same up to the end of page 15
 * @param forcingUcs2 the characters that GSM7 lacks, each once
 */
public record EncodedText(String text, Content content, int roomOnLastPage, int room, List<String> forcingUcs2) {}
