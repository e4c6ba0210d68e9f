package io.github.scopedi.spi;

import io.github.scopedi.Tag;

/** The tags that have a meaning for the library. */
public final class Tags {
    /**
     * Marks a definition that an integration adds for its own use. The inspector page leaves such a definition out, and
     * listeners do not hear of its creation. Otherwise the container treats the definition like any other, and lists it in
     * its graph.
     */
    public static final Tag INFRASTRUCTURE = new Tag("io.github.scopedi.plumbing");

    /**
     * Marks a definition whose factory {@linkplain Containers#enlist enlists} a {@link Participant}. The tag tells the
     * filter of {@code di-servlet}, when the application starts, that requests may have something to commit.
     */
    public static final Tag PARTICIPANT = new Tag("io.github.scopedi.participant");

    private Tags() {}
}
