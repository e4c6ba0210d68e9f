package io.github.scopedi.benchmarks.graph;

import io.avaje.inject.InjectModule;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** The request scope, under one name that every contender can map to its own. */
@jakarta.inject.Scope
@Retention(RetentionPolicy.RUNTIME)
@InjectModule(requires = {Config.class, Pool.class, Clock.class})
public @interface PerRequest {}
