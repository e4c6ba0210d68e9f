package io.github.scopedi.spi;

import io.github.scopedi.Tag;

/** The tags that have a meaning for tools. */
public final class Tags {
    /**
     * Marks a definition that an integration adds for its own use. The inspector page leaves such a definition out. The
     * container treats the definition like any other, and lists it in its graph.
     */
    public static final Tag INFRASTRUCTURE = new Tag("io.github.scopedi.plumbing");

    private Tags() {}
}
