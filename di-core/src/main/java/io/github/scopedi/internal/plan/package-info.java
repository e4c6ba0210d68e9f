/**
 * Links the definitions of a blueprint into nodes, checks the nodes, and answers lookups. This package runs no factory
 * or hook, and the objects that have been created never change what it finds. Start reading at {@code Plan}, then
 * {@code Planner}.
 */
@NullMarked
package io.github.scopedi.internal.plan;

import org.jspecify.annotations.NullMarked;
