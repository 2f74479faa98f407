/** Finds where the changes are, through the evidence alone. Internal. */
@NullMarked
package org.changebound.segment.search;

import org.jspecify.annotations.NullMarked;
