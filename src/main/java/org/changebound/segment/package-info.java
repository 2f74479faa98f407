/** The posterior of the changes in a user's counts. Internal. */
@NullMarked
package org.changebound.segment;

import org.jspecify.annotations.NullMarked;
