/** Draw a series, estimate, add the error. Internal. */
@NullMarked
package org.changebound.montecarlo;

import org.jspecify.annotations.NullMarked;
