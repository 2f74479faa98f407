/** What our main programs do with their JVM: logging, signals and exit codes. Internal. */
@NullMarked
package org.changebound.process;

import org.jspecify.annotations.NullMarked;
