/**
 * Registries, which list the classes that a container may create without a definition for each, and the annotation
 * processor that generates a registry at compile time.
 */
@NullMarked
package io.github.scopedi.registry;

import org.jspecify.annotations.NullMarked;
