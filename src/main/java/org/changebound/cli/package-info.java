/** The commands: parse, call, print. Internal. */
@NullMarked
package org.changebound.cli;

import org.jspecify.annotations.NullMarked;
