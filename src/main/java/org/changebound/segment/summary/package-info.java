/** Turns a fit into probabilities, intervals and rates. Internal. */
@NullMarked
package org.changebound.segment.summary;

import org.jspecify.annotations.NullMarked;
