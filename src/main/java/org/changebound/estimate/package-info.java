/** {@link Estimator}, which users implement. */
@NullMarked
package org.changebound.estimate;

import org.jspecify.annotations.NullMarked;
