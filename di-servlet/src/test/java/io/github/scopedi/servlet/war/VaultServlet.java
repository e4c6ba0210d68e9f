package io.github.scopedi.servlet.war;

import jakarta.servlet.annotation.HttpConstraint;
import jakarta.servlet.annotation.ServletSecurity;
import jakarta.servlet.http.HttpServlet;

@ServletSecurity(@HttpConstraint(ServletSecurity.EmptyRoleSemantic.DENY))
public final class VaultServlet extends HttpServlet {
    private static final long serialVersionUID = 1L;
}
