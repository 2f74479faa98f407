/** How well a planned measurement can time one change between known rates. Internal. */
@NullMarked
package org.changebound.plan;

import org.jspecify.annotations.NullMarked;
