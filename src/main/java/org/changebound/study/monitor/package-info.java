/** The live page, the metrics and the terminal's progress. Internal. */
@NullMarked
package org.changebound.study.monitor;

import org.jspecify.annotations.NullMarked;
