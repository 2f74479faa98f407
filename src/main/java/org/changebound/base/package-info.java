/** Errors, files and settings, for every other package. Internal, but for the two exceptions. */
@NullMarked
package org.changebound.base;

import org.jspecify.annotations.NullMarked;
