/** Numbers, tables and JSON as text, the same in every locale. Internal. */
@NullMarked
package org.changebound.text;

import org.jspecify.annotations.NullMarked;
