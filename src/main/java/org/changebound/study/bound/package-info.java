/**
 * The bounds, one class each behind {@link org.changebound.study.bound.Bound}: no threads, no I/O.
 * Internal. The formulas are in docs/method.md.
 */
@NullMarked
package org.changebound.study.bound;

import org.jspecify.annotations.NullMarked;
