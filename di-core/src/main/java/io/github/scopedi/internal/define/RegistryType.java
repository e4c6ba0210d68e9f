package io.github.scopedi.internal.define;

/** How a registry would make a type, and the {@link Blueprint#generation} of the builder or child that has it. */
public record RegistryType(Definition<?> definition, int generation) {}
