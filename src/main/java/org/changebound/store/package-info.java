/** The run directory and its database. Internal; the format is in docs/runs.md. */
@NullMarked
package org.changebound.store;

import org.jspecify.annotations.NullMarked;
