package io.github.scopedi.servlet.site;

import io.github.scopedi.Binder;
import io.github.scopedi.Container;
import io.github.scopedi.ContainerListener;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import java.lang.reflect.Proxy;

/** A listener that passes each event to whatever a test has set. Get it from the application. */
public final class Watching implements DIModule {
    /** Hears of one event, which is named by the listener's method. The end of {@code entered} is named "left". */
    public interface Observer {
        void hear(String event, Container container);
    }

    private volatile Observer observer = (event, container) -> {};

    public static void observe(Site site, Observer observer) {
        site.application().get(Watching.class).observer = observer;
    }

    @Override
    public void configure(Binder binder) {
        Object listener = Proxy.newProxyInstance(
                Watching.class.getClassLoader(), new Class<?>[] {ContainerListener.class}, (proxy, method, given) -> {
                    if (method.getDeclaringClass() == Object.class) {
                        return method.getName().equals("equals") ? proxy == given[0] : method.invoke(this, given);
                    }
                    Container container = (Container) given[0];
                    observer.hear(method.getName(), container);
                    return (Container.Entered) () -> observer.hear("left", container);
                });
        binder.add(Def.value(Watching.class, this)).listen((ContainerListener) listener);
    }
}
