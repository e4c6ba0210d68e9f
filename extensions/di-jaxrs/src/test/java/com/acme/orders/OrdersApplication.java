package com.acme.orders;

import io.github.scopedi.jaxrs.DIFeature;
import jakarta.ws.rs.core.Application;
import java.util.Set;

public class OrdersApplication extends Application {
    @Override
    public Set<Class<?>> getClasses() {
        return Set.of(DIFeature.class);
    }
}
