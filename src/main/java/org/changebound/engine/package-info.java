/** The actors and the cluster: the only package that imports Akka. Internal. */
@NullMarked
package org.changebound.engine;

import org.jspecify.annotations.NullMarked;
