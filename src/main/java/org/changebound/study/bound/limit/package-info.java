/** The least achievable error of one change, by recursion over its running count. Internal. */
@NullMarked
package org.changebound.study.bound.limit;

import org.jspecify.annotations.NullMarked;
