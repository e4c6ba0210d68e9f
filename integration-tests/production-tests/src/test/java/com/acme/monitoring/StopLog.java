package com.acme.monitoring;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerListener;
import io.github.scopedi.Scope;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

public final class StopLog implements ContainerListener {
    private static final Logger LOG = LoggerFactory.getLogger(StopLog.class);

    @Override
    public void released(Container owner, String name) {
        if (owner.scope().equals(Scope.APP)) {
            LOG.info("Closed {}", name);
        }
    }
}
