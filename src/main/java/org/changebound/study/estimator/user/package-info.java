/** Users' own estimators: Java classes, commands and Python callables. Internal. */
@NullMarked
package org.changebound.study.estimator.user;

import org.jspecify.annotations.NullMarked;
