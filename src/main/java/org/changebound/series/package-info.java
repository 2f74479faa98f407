/** Reading users' files of counts, event times and estimates. Internal. */
@NullMarked
package org.changebound.series;

import org.jspecify.annotations.NullMarked;
