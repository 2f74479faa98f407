/** From a file's bytes to a table, with one class for each format. Internal. */
@NullMarked
package org.changebound.table.format;

import org.jspecify.annotations.NullMarked;
