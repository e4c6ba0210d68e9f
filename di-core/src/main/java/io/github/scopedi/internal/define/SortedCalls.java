package io.github.scopedi.internal.define;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/**
 * Sorts the recorded binder calls into the application's definitions, the overriding definitions and the settings. The
 * application's calls are read first, even if an override was declared before them. So a module that both the
 * application and an override install belongs to the application, and the settings of an override win.
 */
final class SortedCalls {
    final List<BinderCall> application = new ArrayList<>();
    final List<BinderCall> overrides = new ArrayList<>();
    final Settings settings = new Settings();

    private final Set<List<BinderCall>> overriding = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Set<List<BinderCall>> read = Collections.newSetFromMap(new IdentityHashMap<>());
    private final List<BinderCall> postponed = new ArrayList<>();

    /**
     * Sorts the calls.
     *
     * @param overridingModules the modules that were given to {@code override}. Such a module is an override even if it
     *     is also installed.
     */
    SortedCalls(List<BinderCall> calls, List<BinderCall.Include> overridingModules) {
        for (BinderCall.Include module : overridingModules) {
            overriding.add(module.calls());
        }
        readApplication(calls);
        readOverrides(postponed);
        readOverrides(overridingModules); // This finds overriding modules that are included only by each other.
    }

    private void readApplication(List<BinderCall> calls) {
        for (BinderCall call : calls) {
            if (call instanceof BinderCall.Add add) {
                (add.original() != null ? postponed : application).add(add);
            } else if (!(call instanceof BinderCall.Include include)) {
                take(call, application);
            } else if (include.asOverride()) {
                postponed.add(include);
            } else if (!overriding.contains(include.calls()) && read.add(include.calls())) {
                readApplication(include.calls());
            }
        }
    }

    private void readOverrides(List<? extends BinderCall> calls) {
        for (BinderCall call : calls) {
            if (call instanceof BinderCall.Add add) {
                (add.isDefault() ? application : overrides).add(add); // A default replaces nothing.
            } else if (!(call instanceof BinderCall.Include include)) {
                take(call, overrides);
            } else if (read.add(include.calls())) {
                readOverrides(include.calls());
            }
        }
    }

    private void take(BinderCall call, List<BinderCall> layer) {
        if (call instanceof BinderCall.Setting setting) {
            setting.change().accept(settings);
        } else {
            layer.add(call);
        }
    }
}
