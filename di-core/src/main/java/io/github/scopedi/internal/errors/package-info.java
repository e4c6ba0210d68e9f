/**
 * The text of every error and warning, kept apart from the code that runs on each request. The methods here are given
 * names and types, never the application's objects, so no message can reveal a secret.
 */
@NullMarked
package io.github.scopedi.internal.errors;

import org.jspecify.annotations.NullMarked;
