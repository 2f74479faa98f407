/** Segmentations of greatest Poisson likelihood, which need no prior. Internal. */
@NullMarked
package org.changebound.study.estimator.likelihood;

import org.jspecify.annotations.NullMarked;
