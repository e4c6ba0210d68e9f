/**
 * The text of every error, kept away from the code that runs on each request. It is given names and types, never an
 * object, so no message can show a secret.
 */
@NullMarked
package io.github.scopedi.internal.errors;

import org.jspecify.annotations.NullMarked;
