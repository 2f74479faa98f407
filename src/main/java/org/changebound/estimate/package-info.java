/** The exact estimators: no threads, no I/O. Internal, but for {@link Estimator}. */
@NullMarked
package org.changebound.estimate;

import org.jspecify.annotations.NullMarked;
