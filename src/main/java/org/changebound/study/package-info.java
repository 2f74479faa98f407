/** A study, its tasks, the ledger of its work, and statistics that merge. Internal. */
@NullMarked
package org.changebound.study;

import org.jspecify.annotations.NullMarked;
