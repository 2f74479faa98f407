/**
 * The entry point for Java callers.
 *
 * <p>The supported API is {@link org.changebound.Changebound}, {@link org.changebound.model.Model},
 * {@link org.changebound.estimate.Estimator}, {@link org.changebound.base.InputException} and
 * {@link org.changebound.base.RunException}. Other classes are public only so that packages can
 * call each other.
 */
@NullMarked
package org.changebound;

import org.jspecify.annotations.NullMarked;
