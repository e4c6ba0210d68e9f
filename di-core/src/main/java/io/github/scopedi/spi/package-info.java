/**
 * The API for code that integrates the container with another framework. An application does not need this package.
 *
 * <ul>
 *   <li>{@link io.github.scopedi.spi.Resolution} describes what a key resolves to, without creating the object.
 *   <li>{@link io.github.scopedi.spi.InjectionPoint} lists what the container would inject into a class.
 *   <li>{@link io.github.scopedi.spi.InjectionHook} lets another framework inject its own members.
 *   <li>{@link io.github.scopedi.spi.Containers} opens sub-containers in the ways that only integrations need.
 *   <li>{@link io.github.scopedi.spi.Participant} lets a transaction commit at every {@code succeed()}.
 *   <li>{@link io.github.scopedi.spi.Tags} marks the definitions that an integration adds for its own use.
 * </ul>
 *
 * <p>Every class here is safe for use by several threads. Each interface says on which threads the container
 * calls its implementations. A null argument causes a {@link java.lang.NullPointerException}.
 *
 * <p>A method that takes a {@link io.github.scopedi.Container} also accepts a wrapper that forwards its calls to a
 * container of this library. A method that has to look inside the container refuses any other implementation, such as
 * a mock, with {@code INVALID}.
 *
 * @since 0.3.0
 */
@NullMarked
package io.github.scopedi.spi;

import org.jspecify.annotations.NullMarked;
