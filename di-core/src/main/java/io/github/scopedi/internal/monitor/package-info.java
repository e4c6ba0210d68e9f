/**
 * The implementation of {@code Monitor}. {@code Tracker} listens to the containers and keeps a {@code TrackedContainer}
 * for each open container. {@code AgeWatcher} warns of the requests that stay open for too long.
 */
@NullMarked
package io.github.scopedi.internal.monitor;

import org.jspecify.annotations.NullMarked;
