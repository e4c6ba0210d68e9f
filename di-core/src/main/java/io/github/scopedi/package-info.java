/**
 * The API of the container. A <i>definition</i>, {@link io.github.scopedi.Def}, says how to create one object and how
 * long that object lives. A {@link io.github.scopedi.Container} creates the object on first use, and closes it when its
 * {@link io.github.scopedi.Scope} ends.
 */
@NullMarked
package io.github.scopedi;

import org.jspecify.annotations.NullMarked;
