/**
 * Lists of classes that a container may make without definitions, and the annotation processor that writes such a list
 * at compile time.
 */
@NullMarked
package io.github.scopedi.registry;

import org.jspecify.annotations.NullMarked;
