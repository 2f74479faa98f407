/** How a trial draws a series and its truth. Internal. */
@NullMarked
package org.changebound.study.trial.scenario;

import org.jspecify.annotations.NullMarked;
