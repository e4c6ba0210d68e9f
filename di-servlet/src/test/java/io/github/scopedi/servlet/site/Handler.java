package io.github.scopedi.servlet.site;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/** The body of a servlet. */
public interface Handler {
    void handle(HttpServletRequest request, HttpServletResponse response) throws Exception;
}
