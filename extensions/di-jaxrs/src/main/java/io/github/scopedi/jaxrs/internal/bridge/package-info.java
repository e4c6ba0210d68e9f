/** All that is the same on every engine. Read {@code Deployment}, then {@code MemberFiller}. */
@NullMarked
package io.github.scopedi.jaxrs.internal.bridge;

import org.jspecify.annotations.NullMarked;
