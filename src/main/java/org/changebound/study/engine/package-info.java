/** The actors: supervisor, workers and aggregators. Only the engine imports Akka. Internal. */
@NullMarked
package org.changebound.study.engine;

import org.jspecify.annotations.NullMarked;
