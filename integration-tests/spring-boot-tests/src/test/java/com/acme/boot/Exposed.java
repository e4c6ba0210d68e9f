package com.acme.boot;

import io.github.scopedi.Container;
import org.springframework.beans.factory.FactoryBean;

/** Shows an object of the container as a bean, which Spring neither injects, starts nor closes. */
public record Exposed<T>(Container app, Class<T> type) implements FactoryBean<T> {
    @Override
    public T getObject() {
        return app.get(type);
    }

    @Override
    public Class<T> getObjectType() {
        return type;
    }
}
