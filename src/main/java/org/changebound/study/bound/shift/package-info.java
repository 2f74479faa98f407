/**
 * R(h) and its integrals. Internal.
 *
 * <p>Matrices here are scaled, so that nothing underflows at high SNR: each rate by its Cramér-Rao
 * value and each change by the largest entry of V. {@link
 * org.changebound.study.bound.shift.BoundTables} undoes that. Changes and rates are counted from 0.
 */
@NullMarked
package org.changebound.study.bound.shift;

import org.jspecify.annotations.NullMarked;
