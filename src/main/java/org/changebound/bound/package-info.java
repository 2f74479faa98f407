/**
 * The bounds, one class each behind {@link org.changebound.bound.Bound}: no threads, no I/O.
 * Internal. The formulas are in docs/method.md.
 */
@NullMarked
package org.changebound.bound;

import org.jspecify.annotations.NullMarked;
