/** Tables, CSV, JSON, figures and the report page. Internal. */
@NullMarked
package org.changebound.report;

import org.jspecify.annotations.NullMarked;
