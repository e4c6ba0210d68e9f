/**
 * Reads a class or a method once, into a recipe: what to call, and the keys that it needs. All reflection is here;
 * no user's object is kept here.
 */
@NullMarked
package io.github.scopedi.internal.wiring;

import org.jspecify.annotations.NullMarked;
