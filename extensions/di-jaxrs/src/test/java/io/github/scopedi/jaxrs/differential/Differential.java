package io.github.scopedi.jaxrs.differential;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.ClassTemplate;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.ExtendWith;

/** Runs the tests of a class once for each {@link Setup}, and gives each test a {@link Site}. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@ClassTemplate
@TestMethodOrder(Run.SharingFirst.class)
@ExtendWith(Runs.class)
@interface Differential {}
