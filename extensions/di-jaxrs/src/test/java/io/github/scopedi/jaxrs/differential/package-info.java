/**
 * Checks that a class in {@code Rest.module} gives the same response as when Jersey or RESTEasy creates the class.
 *
 * <p>A test class with {@link Differential} runs once for each {@link Setup}, first without the library. A test names its
 * classes in {@link Deploys}, sends requests to its {@link Site}, and asserts what each {@link Reply} must be. The
 * assertions hold in every run. After the test, the status, headers and body of each response are also compared with
 * those of the first run.
 *
 * <p>A test that fails in run {@code [1]} expects something that the JAX-RS implementation does not do. A test that fails
 * only in a later run has found a difference. Every intended difference is a call of {@link Reply#exceptAloneOn} or
 * {@link Reply#exceptAloneIf}, or a {@link Deploys#refusedBy} attribute.
 */
package io.github.scopedi.jaxrs.differential;
