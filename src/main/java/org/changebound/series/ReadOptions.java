package org.changebound.series;

import org.jspecify.annotations.Nullable;

/**
 * What the user has said about a file of counts; null where it is left to be found out.
 *
 * @param scale turns each value into a count
 * @param bin the width of a bin of events, or the number of rows to merge
 */
public record ReadOptions(
    @Nullable String column,
    @Nullable String labels,
    @Nullable String exposure,
    @Nullable Double scale,
    @Nullable Character decimalMark,
    boolean events,
    @Nullable String bin) {}
