/** Tries the recipe for Spring Boot, and the shorter versions that go wrong. */
package io.github.scopedi.boot;
