package io.github.scopedi.internal.runtime;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What all the containers of one {@code build()} share, children included. */
final class Family {
    final Log log;
    final @Nullable Duration startTimeout;
    final Waits waits = new Waits();
    final Entries entries = new Entries();

    /** The calls of {@code verify()} that are running now. Replaced whole. */
    private volatile List<Rehearsal> rehearsals = List.of();

    Family(Log log, @Nullable Duration startTimeout) {
        this.log = log;
        this.startTimeout = startTimeout;
    }

    List<Rehearsal> rehearsals() {
        return rehearsals;
    }

    synchronized void begin(Rehearsal rehearsal) {
        rehearsals = Stream.concat(rehearsals.stream(), Stream.of(rehearsal)).toList();
    }

    synchronized void end(Rehearsal rehearsal) {
        rehearsals = rehearsals.stream().filter(other -> other != rehearsal).toList();
    }
}
