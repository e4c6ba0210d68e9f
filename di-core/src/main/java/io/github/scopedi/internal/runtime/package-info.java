/**
 * Live containers, which make an object once, hand it out and close it in order. Nothing here reflects. Read
 * {@code LiveContainer}, then {@code Maker}, then {@code Lifespan}.
 */
@NullMarked
package io.github.scopedi.internal.runtime;

import org.jspecify.annotations.NullMarked;
