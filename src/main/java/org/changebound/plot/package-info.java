/** Draws a figure as SVG or PNG. Internal. */
@NullMarked
package org.changebound.plot;

import org.jspecify.annotations.NullMarked;
