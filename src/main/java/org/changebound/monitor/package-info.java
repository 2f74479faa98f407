/** The live page, the metrics and the terminal's progress. Internal. */
@NullMarked
package org.changebound.monitor;

import org.jspecify.annotations.NullMarked;
