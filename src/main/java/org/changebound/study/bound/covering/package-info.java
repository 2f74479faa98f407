/** The covering ellipsoid B*: its solver, working set and violations, in scaled units. Internal. */
@NullMarked
package org.changebound.study.bound.covering;

import org.jspecify.annotations.NullMarked;
