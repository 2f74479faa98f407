/** The prior, and drawing series from it. Internal, but for {@link Model}. */
@NullMarked
package org.changebound.model;

import org.jspecify.annotations.NullMarked;
