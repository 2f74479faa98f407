/** What is to do next: tasks, tickets and their ledger. Internal. */
@NullMarked
package org.changebound.work;

import org.jspecify.annotations.NullMarked;
