package io.github.scopedi.internal.runtime;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerListener;
import io.github.scopedi.Def;
import io.github.scopedi.internal.errors.MonitoringTexts;
import io.github.scopedi.internal.runtime.MonitorSupport.MonitorListener;
import io.github.scopedi.internal.support.Log;
import io.github.scopedi.internal.types.Types;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Passes each event to the application's listeners, and never throws. An application without listeners has no
 * {@code Listeners} object, so each event costs that application only a null check.
 */
final class Listeners implements ContainerListener {
    /** Whether any listener needs the {@code created} and {@code creationFailed} events of this scope. */
    final boolean hearsCreations;

    private final List<ContainerListener> all;
    private final Log log;

    private Listeners(List<ContainerListener> all, int level, Log log) {
        this.hearsCreations = level == 0 || !all.stream().allMatch(MonitorListener.class::isInstance);
        this.all = all.stream()
                .sorted(Comparator.comparing(listener -> !(listener instanceof MonitorListener)))
                .toList();
        this.log = log;
    }

    /** Returns the listeners of the containers of one level, or null if there are none. */
    static @Nullable Listeners of(List<ContainerListener> all, int level, Log log) {
        return all.isEmpty() ? null : new Listeners(all, level, log);
    }

    @Override
    public void opened(Container container) {
        tellAll("opened", listener -> listener.opened(container));
    }

    @Override
    public Container.Entered entered(Container container) {
        return entered(container, null);
    }

    /**
     * Works like {@link #entered(Container)}. Closing the result first closes what the listeners have returned, and
     * then {@code frame}.
     */
    Container.Entered entered(Container container, Container.@Nullable Entered frame) {
        Container.@Nullable Entered[] results = new Container.Entered[all.size()];
        for (int i = 0; i < results.length; i++) {
            try {
                results[i] = all.get(i).entered(container);
            } catch (Throwable thrown) {
                warn(all.get(i), "entered", thrown);
            }
        }
        AtomicBoolean hasLeft = new AtomicBoolean();
        return () -> {
            if (hasLeft.compareAndSet(false, true)) {
                leave(results);
            }
            if (frame != null) {
                frame.close();
            }
        };
    }

    private void leave(Container.@Nullable Entered[] results) {
        for (int i = results.length - 1; i >= 0; i--) {
            Container.Entered result = results[i];
            try {
                if (result != null) {
                    result.close();
                }
            } catch (Throwable thrown) {
                warn(all.get(i), "entered(...).close", thrown);
            }
        }
    }

    @Override
    public void created(Container owner, Def<?> definition, Duration took) {
        tellAll("created", listener -> listener.created(owner, definition, took));
    }

    @Override
    public void creationFailed(Container owner, Def<?> definition, Throwable cause) {
        tellAll("creationFailed", listener -> listener.creationFailed(owner, definition, cause));
    }

    @Override
    public void holding(Container owner, String name) {
        tellAll("holding", listener -> listener.holding(owner, name));
    }

    @Override
    public void released(Container owner, String name) {
        tellAll("released", listener -> listener.released(owner, name));
    }

    @Override
    public void closeFailed(Container owner, String name, Throwable cause) {
        tellAll("closeFailed", listener -> listener.closeFailed(owner, name, cause));
    }

    @Override
    public void closed(Container container, Outcome outcome) {
        tellAll("closed", listener -> listener.closed(container, outcome));
    }

    private void tellAll(String method, Consumer<ContainerListener> event) {
        for (int i = 0; i < all.size(); i++) {
            try {
                event.accept(all.get(i));
            } catch (Throwable thrown) {
                warn(all.get(i), method, thrown);
            }
        }
    }

    private void warn(ContainerListener listener, String method, Throwable thrown) {
        log.warn(() -> MonitoringTexts.listenerThrew(Types.name(listener.getClass()), method), thrown);
    }
}
