package io.github.scopedi;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Puts a {@linkplain Def#wired(Class) wired} class, or the result of a {@link Provides} method, in
 * {@link Scope#SESSION}, so that each session has one instance.
 */
@Documented
@jakarta.inject.Scope
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
public @interface SessionScoped {}
