/** Workers on other machines. Internal. */
@NullMarked
package org.changebound.engine.cluster;

import org.jspecify.annotations.NullMarked;
