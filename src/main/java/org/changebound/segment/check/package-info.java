/** Looks for what a fit leaves unexplained. Internal. */
@NullMarked
package org.changebound.segment.check;

import org.jspecify.annotations.NullMarked;
