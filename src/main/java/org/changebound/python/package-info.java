/** The JVM behind the Python package: reads its calls, and sends the answers. Internal. */
@NullMarked
package org.changebound.python;

import org.jspecify.annotations.NullMarked;
