/**
 * Links the definitions of a blueprint into nodes, checks them, and answers lookups. It runs no code of the
 * application, and nothing that has run changes what it finds. Read {@code Plan}, then {@code Planner}.
 */
@NullMarked
package io.github.scopedi.internal.plan;

import org.jspecify.annotations.NullMarked;
