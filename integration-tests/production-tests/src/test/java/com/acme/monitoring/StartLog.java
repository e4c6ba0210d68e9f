package com.acme.monitoring;

import io.github.scopedi.Container;
import io.github.scopedi.monitor.Monitor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

public final class StartLog {
    private static final Logger LOG = LoggerFactory.getLogger(StartLog.class);

    private StartLog() {}

    public static void logSlowest(Container app) {
        app.get(Monitor.class).slowestCreations().stream()
                .limit(5)
                .forEach(slow -> LOG.info("{} took {}", slow.name(), slow.took()));
    }
}
