package io.github.scopedi.benchmarks;

/** Something that is timed in {@link Turns}. */
interface Workload {
    /** The timed part of one turn. It returns how many operations it did, and throws if it did not do all its work. */
    interface Turn {
        int run() throws Exception;
    }

    /** Does what a turn needs first, which is not timed. */
    Turn prepare() throws Exception;
}
