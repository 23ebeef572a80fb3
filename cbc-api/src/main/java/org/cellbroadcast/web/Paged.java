package org.cellbroadcast.web;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One page of a list. Passing {@code next} as the parameter {@code cursor} gets the page after it. */
public record Paged<T>(List<T> items, @Nullable String next) {}
