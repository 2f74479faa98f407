/** The least achievable error from simulation, as a lower confidence limit. Internal. */
@NullMarked
package org.changebound.study.bound.certified;

import org.jspecify.annotations.NullMarked;
