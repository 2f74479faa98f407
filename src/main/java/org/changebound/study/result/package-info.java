/** What is known so far of a study. Internal. */
@NullMarked
package org.changebound.study.result;

import org.jspecify.annotations.NullMarked;
