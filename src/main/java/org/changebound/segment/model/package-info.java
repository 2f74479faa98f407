/** What the counts are taken to be, and the evidence that follows. Internal. */
@NullMarked
package org.changebound.segment.model;

import org.jspecify.annotations.NullMarked;
