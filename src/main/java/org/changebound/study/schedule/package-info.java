/** What is to do next: the tasks and their scheduler. Internal. */
@NullMarked
package org.changebound.study.schedule;

import org.jspecify.annotations.NullMarked;
