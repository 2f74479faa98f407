/** Getting an estimator's answers, coping with its failures, and keeping both. Internal. */
@NullMarked
package org.changebound.study.trial.answer;

import org.jspecify.annotations.NullMarked;
