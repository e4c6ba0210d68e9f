/**
 * Keys, the rules of generic types, and the conversion of text to scalars. This package reads neither the members of a
 * class nor its annotations.
 */
@NullMarked
package io.github.scopedi.internal.types;

import org.jspecify.annotations.NullMarked;
