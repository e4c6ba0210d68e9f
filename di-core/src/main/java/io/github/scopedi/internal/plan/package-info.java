/**
 * Chooses among the definitions, checks them and freezes them into slots, a lookup index and a graph. It never runs a
 * factory.
 */
@NullMarked
package io.github.scopedi.internal.plan;

import org.jspecify.annotations.NullMarked;
