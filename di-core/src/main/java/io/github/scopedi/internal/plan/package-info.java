/**
 * Links the definitions of a blueprint into nodes, checks the nodes, and looks them up. This package never runs a
 * factory or a lifecycle action, and the result of a lookup never depends on which objects have been created. Start
 * reading at {@code Plan}, then {@code Planner}.
 */
@NullMarked
package io.github.scopedi.internal.plan;

import org.jspecify.annotations.NullMarked;
