/** What a table could mean: one class for each reading, and the choice among them. Internal. */
@NullMarked
package org.changebound.segment.series.reading;

import org.jspecify.annotations.NullMarked;
