/**
 * Starts and stops a web application: reads init parameters, builds the container and completes filter registrations.
 */
@NullMarked
package io.github.scopedi.servlet.internal.setup;

import org.jspecify.annotations.NullMarked;
