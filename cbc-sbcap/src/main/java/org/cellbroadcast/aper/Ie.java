package org.cellbroadcast.aper;

/** The definition of an information element. */
public record Ie<T>(int id, String name, Asn<T> type) {}
