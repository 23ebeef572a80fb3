package org.cellbroadcast.warning;

/** One reason to refuse a request. The field is named as in the request's JSON, such as {@code texts[1].text}. */
public record Problem(String field, String message) {}
