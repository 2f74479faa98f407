/** The exact posterior of a series under the model: no threads, no I/O. Internal. */
@NullMarked
package org.changebound.study.estimator.exact;

import org.jspecify.annotations.NullMarked;
