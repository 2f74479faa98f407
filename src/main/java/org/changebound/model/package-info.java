/** The prior and its parameters. Internal, but for {@link Model}. */
@NullMarked
package org.changebound.model;

import org.jspecify.annotations.NullMarked;
