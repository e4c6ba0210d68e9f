/** The measurements, and one contender for each library. {@code Measure} runs them and prints the ratios. */
@NullMarked
package io.github.scopedi.benchmarks;

import org.jspecify.annotations.NullMarked;
