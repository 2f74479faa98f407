/** Reads cells as dates and times. Internal. */
@NullMarked
package org.changebound.input.time;

import org.jspecify.annotations.NullMarked;
