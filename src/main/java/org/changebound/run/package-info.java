/** Joins the engine, the store and the outputs into a run that can be resumed. Internal. */
@NullMarked
package org.changebound.run;

import org.jspecify.annotations.NullMarked;
