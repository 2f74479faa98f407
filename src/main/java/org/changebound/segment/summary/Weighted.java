package org.changebound.segment.summary;

/** One part of a mixture. The weights of a mixture need not add up to 1. */
record Weighted<T>(T value, double weight) {}
