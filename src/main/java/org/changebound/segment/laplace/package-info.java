/**
 * The evidence of steps on a background, by Laplace's approximation and a Kalman filter. Internal.
 */
@NullMarked
package org.changebound.segment.laplace;

import org.jspecify.annotations.NullMarked;
