package com.acme.shop.web;

import io.github.scopedi.RequestScoped;
import jakarta.servlet.http.HttpServletRequest;
import java.util.UUID;
import java.util.regex.Pattern;

/** Names one request: by its header if that is fit for a log, else by a new id. */
@RequestScoped
public final class CorrelationId {
    private static final Pattern SAFE = Pattern.compile("[A-Za-z0-9._-]{1,64}");

    private final String value;

    public CorrelationId(HttpServletRequest request) {
        String header = request.getHeader("X-Correlation-Id");
        value = header != null && SAFE.matcher(header).matches()
                ? header
                : UUID.randomUUID().toString();
    }

    public String value() {
        return value;
    }
}
