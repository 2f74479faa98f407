/** From a table's typed columns to counts over time. Internal. */
@NullMarked
package org.changebound.segment.series;

import org.jspecify.annotations.NullMarked;
