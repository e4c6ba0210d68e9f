/** The objects that every contender creates: three for the application and five for each request. */
@NullMarked
package io.github.scopedi.benchmarks.graph;

import org.jspecify.annotations.NullMarked;
