/** Workers on other machines. Internal. */
@NullMarked
package org.changebound.study.engine.cluster;

import org.jspecify.annotations.NullMarked;
