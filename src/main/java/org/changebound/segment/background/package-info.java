/** The ways in which a rate may move between its steps. Internal. */
@NullMarked
package org.changebound.segment.background;

import org.jspecify.annotations.NullMarked;
