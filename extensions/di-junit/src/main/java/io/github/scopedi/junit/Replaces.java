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
 * Makes a field's value {@linkplain Binder#override(Ref, Def) replace} a definition in a {@link DITest}. The field
 * replaces the definition that has the field's declared type, and the field's {@code @Named} value or qualifier. The
 * container never injects, starts or closes the value.
 *
 * <p>The field may be private, static or inherited. If two fields replace the same definition, the field of the
 * subclass or of the nested class wins. The field can get its value from an initializer, from another extension such as
 * Mockito's, or from a {@code @BeforeEach} method.
 *
 * <p>The test fails if there is no such definition, or if one class has two fields for the same definition. The test
 * also fails if, when the test begins, the field is null or no longer has the value that the container was built with.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.FIELD)
@ExtendWith(ContainerExtension.class) // so that a forgotten @DITest is reported
public @interface Replaces {}
