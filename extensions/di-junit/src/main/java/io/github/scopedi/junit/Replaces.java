package io.github.scopedi.junit;

import io.github.scopedi.Binder;
import io.github.scopedi.Def;
import io.github.scopedi.Ref;
import io.github.scopedi.junit.internal.ContainerExtension;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Has a field's value {@linkplain Binder#override(Ref, Def) override} a definition in a {@link DITest}. The key is the
 * field's declared type, with its {@code @Named} or qualifier. The container never injects, starts or closes the value.
 *
 * <p>The field may be private, static or inherited. Where two have one key, that of a subclass or a nested class wins.
 * It gets its value from an initializer, from another extension such as Mockito's, or from a {@code @BeforeEach} method.
 *
 * <p>The test fails if nothing has that key, if one class has two fields for it, or if the field is null when the test
 * begins, or by then holds another object than the container was built with.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.FIELD)
@ExtendWith(ContainerExtension.class) // so that a forgotten @DITest is reported
public @interface Replaces {}
