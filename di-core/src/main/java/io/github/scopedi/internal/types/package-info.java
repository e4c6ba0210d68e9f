/** Keys, the rules of generic types, and text to scalars. It reads no member of a class, and knows no annotation. */
@NullMarked
package io.github.scopedi.internal.types;

import org.jspecify.annotations.NullMarked;
