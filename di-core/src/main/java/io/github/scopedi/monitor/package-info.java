/** Shows which containers are open and what they hold. Start at {@link io.github.scopedi.monitor.Monitor}. */
@NullMarked
package io.github.scopedi.monitor;

import org.jspecify.annotations.NullMarked;
