/** The estimators that a study can name. Internal. */
@NullMarked
package org.changebound.study.estimator;

import org.jspecify.annotations.NullMarked;
