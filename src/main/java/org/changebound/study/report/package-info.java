/** Tables and result files. Internal; the published JSON shapes are defined here. */
@NullMarked
package org.changebound.study.report;

import org.jspecify.annotations.NullMarked;
