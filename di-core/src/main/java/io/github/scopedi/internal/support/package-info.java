/** Utilities that do not depend on the live containers: a graph, the log, a watchdog, and the shutdown of executors. */
@NullMarked
package io.github.scopedi.internal.support;

import org.jspecify.annotations.NullMarked;
