/** Users' own estimators: Java classes, and commands in any language. Internal. */
@NullMarked
package org.changebound.study.estimator.user;

import org.jspecify.annotations.NullMarked;
