/** From a file's bytes to typed columns. Internal. */
@NullMarked
package org.changebound.input.table;

import org.jspecify.annotations.NullMarked;
