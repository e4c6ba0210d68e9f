package io.github.scopedi.junit.internal;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/** The instances on which a test is running. A second test on such an instance would overwrite the injected members. */
final class BusyInstances {
    private final Set<Object> busy = Collections.newSetFromMap(new IdentityHashMap<>());

    synchronized void claim(List<Object> instances) {
        for (Object instance : instances) {
            if (busy.contains(instance)) {
                throw Problems.instanceShared(instance.getClass());
            }
        }
        busy.addAll(instances);
    }

    synchronized void release(List<Object> instances) {
        instances.forEach(busy::remove);
    }
}
