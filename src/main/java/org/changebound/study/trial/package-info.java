/** Draw a series, estimate, add the error. Internal. */
@NullMarked
package org.changebound.study.trial;

import org.jspecify.annotations.NullMarked;
