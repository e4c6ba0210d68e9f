package io.github.scopedi.internal.define;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/**
 * Sorts what was said into two layers: the application, and its overrides. The application is read first, wherever the
 * overrides were given. So a module that both install is the application's, and an override's settings win.
 */
final class Layers {
    final List<Statement> application = new ArrayList<>();
    final List<Statement> overrides = new ArrayList<>();
    final Settings settings = new Settings();

    private final Set<List<Statement>> overriding = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Set<List<Statement>> read = Collections.newSetFromMap(new IdentityHashMap<>());
    private final List<Statement> postponed = new ArrayList<>();

    /** Takes also the modules that were given to {@code override}, which are overrides even where they are installed. */
    Layers(List<Statement> said, List<Statement.Include> overridingModules) {
        for (Statement.Include module : overridingModules) {
            overriding.add(module.said());
        }
        readApplication(said);
        readOverrides(postponed);
        readOverrides(overridingModules); // any that only name each other
    }

    private void readApplication(List<Statement> said) {
        for (Statement statement : said) {
            if (statement instanceof Statement.Add add) {
                (add.original() != null ? postponed : application).add(add);
            } else if (!(statement instanceof Statement.Include include)) {
                take(statement, application);
            } else if (include.asOverride()) {
                postponed.add(include);
            } else if (!overriding.contains(include.said()) && read.add(include.said())) {
                readApplication(include.said());
            }
        }
    }

    private void readOverrides(List<? extends Statement> said) {
        for (Statement statement : said) {
            if (statement instanceof Statement.Add add) {
                (add.isDefault() ? application : overrides).add(add); // a default replaces nothing
            } else if (!(statement instanceof Statement.Include include)) {
                take(statement, overrides);
            } else if (read.add(include.said())) {
                readOverrides(include.said());
            }
        }
    }

    private void take(Statement statement, List<Statement> layer) {
        if (statement instanceof Statement.Setting setting) {
            setting.change().accept(settings);
        } else {
            layer.add(statement);
        }
    }
}
