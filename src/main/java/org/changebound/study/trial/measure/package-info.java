/** What is measured of an estimate. Internal. */
@NullMarked
package org.changebound.study.trial.measure;

import org.jspecify.annotations.NullMarked;
