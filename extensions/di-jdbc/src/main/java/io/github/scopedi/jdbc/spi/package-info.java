/**
 * The hook for a library, such as an ORM, that has to take part in the commit. Applications do not need this package.
 */
@NullMarked
package io.github.scopedi.jdbc.spi;

import org.jspecify.annotations.NullMarked;
