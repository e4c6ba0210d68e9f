/**
 * Lets the expressions of JSP pages find named definitions. Only {@code DefinitionResolver} uses the JSP and EL APIs.
 */
@NullMarked
package io.github.scopedi.servlet.internal.jsp;

import org.jspecify.annotations.NullMarked;
