/** The run directory and its database. Internal; the format is in docs/runs.md. */
@NullMarked
package org.changebound.study.store;

import org.jspecify.annotations.NullMarked;
