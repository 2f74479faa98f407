/**
 * Numerical building blocks. Internal.
 *
 * <p>No result anywhere may depend on {@code Math.exp}, {@code Math.log} or {@code Math.pow}, whose
 * last bit varies with the JVM and its flags. Commons Math's {@code FastMath} is plain Java and
 * does not.
 */
@NullMarked
package org.changebound.numeric;

import org.jspecify.annotations.NullMarked;
