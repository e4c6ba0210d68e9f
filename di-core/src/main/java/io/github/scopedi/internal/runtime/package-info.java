/**
 * The live containers, which create each object once, hand it out, and close the objects in the right order. Nothing
 * here uses reflection. Read {@code ScopeContainer} first, then {@code Creation}, and then {@code Closing}.
 *
 * <p>The comments in this package use these terms:
 *
 * <ul>
 *   <li>A <i>dependent</i> is the object that asks for another object. If both objects are in the same container, the
 *       dependent is also called the <i>user</i> of the other object, and has to close first.
 *   <li>An object is <i>listed</i> once its container has a {@code Cleanup} for the object in the {@code Store}.
 *   <li>An object is <i>published</i> once other threads can read the object from its {@code Instance}.
 *   <li>A <i>closer</i> is the code that closes an object, such as {@code close()} or a {@code closeWith} action.
 *   <li>A <i>floating</i> node has no scope. Each of its objects belongs to the container of its dependent, or to the
 *       container that the application has asked.
 *   <li>A <i>level</i> is the index of a scope, and a container <i>reaches</i> the scopes whose objects it can use. See
 *       {@code ScopeOrder}.
 * </ul>
 */
@NullMarked
package io.github.scopedi.internal.runtime;

import org.jspecify.annotations.NullMarked;
