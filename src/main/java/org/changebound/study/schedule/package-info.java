/** What is to do next: tasks, tickets and their ledger. Internal. */
@NullMarked
package org.changebound.study.schedule;

import org.jspecify.annotations.NullMarked;
