/** What a study is, and reading one. Internal. */
@NullMarked
package org.changebound.study.spec;

import org.jspecify.annotations.NullMarked;
