/** The values of a study file, each with the place where it was written. Internal. */
@NullMarked
package org.changebound.study.config;

import org.jspecify.annotations.NullMarked;
