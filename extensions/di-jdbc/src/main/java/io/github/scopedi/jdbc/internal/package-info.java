/**
 * The implementation of {@code di-jdbc}, which is not API.
 *
 * <p>The application sees only {@code ConnectionHandle}s. All handles of a request lead to one
 * {@code RequestConnection}, which has a {@code BorrowedConnection} while it needs the database, and a
 * {@code Transaction} from the first statement until the commit. The {@code RequestLock} guards all of these objects.
 */
@NullMarked
package io.github.scopedi.jdbc.internal;

import org.jspecify.annotations.NullMarked;
