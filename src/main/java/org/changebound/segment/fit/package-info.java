/** Fits the parts of the model that the user left open. Internal. */
@NullMarked
package org.changebound.segment.fit;

import org.jspecify.annotations.NullMarked;
