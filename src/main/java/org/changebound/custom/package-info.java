/** Users' own estimators: Java classes, and commands in any language. Internal. */
@NullMarked
package org.changebound.custom;

import org.jspecify.annotations.NullMarked;
