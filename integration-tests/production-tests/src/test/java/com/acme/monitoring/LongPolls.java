package com.acme.monitoring;

import io.github.scopedi.monitor.Monitor;
import io.github.scopedi.servlet.DI;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.http.HttpServletRequest;

public final class LongPolls {
    private LongPolls() {}

    public static AsyncContext begin(HttpServletRequest request) {
        DI.get(request, Monitor.class).exempt(DI.container(request));
        AsyncContext poll = request.startAsync();
        poll.setTimeout(300_000);
        return poll;
    }
}
