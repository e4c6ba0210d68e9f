/** Meters for containers and their objects. Install a {@link io.github.scopedi.micrometer.MetricsModule}. */
@NullMarked
package io.github.scopedi.micrometer;

import org.jspecify.annotations.NullMarked;
