/** From a file's bytes to typed columns. Internal. */
@NullMarked
package org.changebound.table;

import org.jspecify.annotations.NullMarked;
