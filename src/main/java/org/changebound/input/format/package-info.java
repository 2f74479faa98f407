/** From a file's bytes to a table, with one class for each format. Internal. */
@NullMarked
package org.changebound.input.format;

import org.jspecify.annotations.NullMarked;
