package io.github.scopedi.servlet.site;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;

/** Wrappers that can be told apart: each has a header {@code Label} of its own. */
public final class Label {
    private Label() {}

    public static HttpServletRequest on(HttpServletRequest request, String label) {
        return new HttpServletRequestWrapper(request) {
            @Override
            public String getHeader(String name) {
                return name.equals("Label") ? label : super.getHeader(name);
            }
        };
    }

    public static HttpServletResponse on(HttpServletResponse response, String label) {
        return new HttpServletResponseWrapper(response) {
            @Override
            public String getHeader(String name) {
                return name.equals("Label") ? label : super.getHeader(name);
            }
        };
    }
}
