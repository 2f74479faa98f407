/** A segmentation as text, JSON, CSV and a figure. Internal; the JSON shape is published. */
@NullMarked
package org.changebound.segment.report;

import org.jspecify.annotations.NullMarked;
