/** What the command line and Python both call: options checked, the work done. Internal. */
@NullMarked
package org.changebound.service;

import org.jspecify.annotations.NullMarked;
