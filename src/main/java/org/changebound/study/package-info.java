/** What a study is, and reading one. Internal. */
@NullMarked
package org.changebound.study;

import org.jspecify.annotations.NullMarked;
