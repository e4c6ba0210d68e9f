/**
 * The code that is the same for Jersey and RESTEasy. Start at {@code Deployment}, then read {@code ManagedClass} and
 * {@code MemberInjector}.
 */
@NullMarked
package io.github.scopedi.jaxrs.internal.bridge;

import org.jspecify.annotations.NullMarked;
