package io.github.scopedi.servlet.internal.inspector;

import static io.github.scopedi.servlet.internal.inspector.Markup.number;
import static io.github.scopedi.servlet.internal.inspector.Markup.text;

import io.github.scopedi.Container;
import io.github.scopedi.Scope;
import io.github.scopedi.internal.runtime.ServletSupport;
import io.github.scopedi.monitor.Creation;
import io.github.scopedi.monitor.Held;
import io.github.scopedi.monitor.OpenContainer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Writes what a monitor knows: the open containers and the slowest creations. Every list has a limit. */
final class MonitorTables {
    private static final int MOST_CONTAINERS = 100;
    private static final int MOST_HELD_NAMES = 10;
    private static final int MOST_CREATIONS = 10;

    private final Markup page;
    private final List<Scope> scopes;

    /** The scope of the requests, then the narrower scopes, and then the wider scopes. */
    private final List<Scope> requestsFirst;

    MonitorTables(Markup page, Container application) {
        this.page = page;
        this.scopes = application.scopes();
        this.requestsFirst = new ArrayList<>(scopes);
        Collections.rotate(requestsFirst, -requestsFirst.indexOf(ServletSupport.nextScope(application)));
    }

    void write(List<OpenContainer> oldestFirst, List<Creation> slowestFirst) {
        writeContainers(oldestFirst);
        writeCreations(slowestFirst);
    }

    private void writeContainers(List<OpenContainer> oldestFirst) {
        // Old but idle containers, such as those of event streams, must not hide a request that holds a connection.
        List<OpenContainer> sorted = new ArrayList<>(oldestFirst);
        sorted.sort(Comparator.comparingInt(this::rankOfScope)
                .thenComparing(container -> container.held().isEmpty()));
        int shown = Math.min(sorted.size(), MOST_CONTAINERS);
        page.add("<h2 id=\"containers\">Open containers</h2>\n<table><thead><tr><th class=\"long\">Label</th>")
                .add("<th class=\"short\">Scope</th><th class=\"short\">Open for</th><th>Thread</th><th>Holds</th>")
                .add("</tr></thead><tbody>\n");
        sorted.subList(0, shown).forEach(this::writeContainer);
        page.add("</tbody></table>\n");
        if (shown < sorted.size()) {
            page.add("<p id=\"unlisted\">Not listed: ? more (", number(sorted.size() - shown));
            String separator = "";
            for (List<OpenContainer> ofScope : grouped(sorted.subList(shown, sorted.size()), OpenContainer::scope)) {
                page.add("??: ?", separator, text(ofScope.get(0).scope().name()), number(ofScope.size()));
                separator = "; ";
            }
            page.add(").</p>\n");
        }
    }

    /**
     * A monitor that several applications share may know a scope that this application lacks. Such a scope comes last.
     */
    private int rankOfScope(OpenContainer container) {
        int rank = requestsFirst.indexOf(container.scope());
        return rank < 0 ? requestsFirst.size() : rank;
    }

    private void writeContainer(OpenContainer container) {
        Scope scope = container.scope();
        page.add("<tr><th scope=\"row\">");
        container
                .label()
                .ifPresentOrElse(label -> page.add("?", text(label)), () -> page.add("<small>no label</small>"));
        page.add("</th><td data-heading=\"Scope\">")
                .add(
                        "<span class=\"chip ?\">?</span></td>",
                        Stylesheet.colour(scopes.indexOf(scope)),
                        text(scope.name()))
                .add("<td data-heading=\"Open for\">?</td><td data-heading=\"Thread\">", duration(container.age()));
        container.thread().ifPresent(thread -> page.add("?", text(thread)));
        page.add("</td><td data-heading=\"Holds\">");
        if (!container.held().isEmpty()) {
            writeHeld(container.held());
        }
        page.add("</td></tr>\n");
    }

    /** Objects of the same name share a line, so that a thousand open files do not hide one connection. */
    private void writeHeld(List<Held> oldestFirst) {
        int unlisted = oldestFirst.size();
        page.add("<ul>");
        for (List<Held> namesakes :
                grouped(oldestFirst, Held::name).stream().limit(MOST_HELD_NAMES).toList()) {
            Held oldest = namesakes.get(0);
            String count = namesakes.size() == 1 ? "" : "(" + number(namesakes.size()) + " objects), the oldest ";
            page.add("<li>? <small>?for ?</small></li>", text(oldest.name()), count, duration(oldest.age()));
            unlisted -= namesakes.size();
        }
        if (unlisted > 0) {
            page.add("<li><small>and ? more</small></li>", number(unlisted));
        }
        page.add("</ul>");
    }

    private void writeCreations(List<Creation> slowestFirst) {
        page.add("<h2 id=\"creations\">Slowest creations</h2>\n");
        if (slowestFirst.isEmpty()) {
            page.add("<p>No object of the application's scope has been created yet.</p>\n");
            return;
        }
        page.add("<table><thead><tr><th>Object</th><th class=\"short\">Took</th></tr></thead><tbody>\n");
        for (Creation creation : slowestFirst.subList(0, Math.min(slowestFirst.size(), MOST_CREATIONS))) {
            page.add("<tr><th scope=\"row\">?</th><td>?</td></tr>\n", text(creation.name()), duration(creation.took()));
        }
        page.add("</tbody></table>\n");
    }

    /** Groups the items that have the same key, and keeps their order. */
    private static <T> Collection<List<T>> grouped(List<T> items, Function<T, Object> key) {
        Map<Object, List<T>> groups =
                items.stream().collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
        return groups.values();
    }

    static String duration(Duration time) {
        long millis = time.toMillis();
        if (millis < 1000) {
            return millis == 0 ? "< 1 ms" : millis + " ms";
        }
        if (time.toMinutes() == 0) {
            return String.format(Locale.ROOT, "%d.%d s", millis / 1000, millis % 1000 / 100);
        }
        return time.toHours() == 0
                ? time.toMinutes() + " min " + time.toSecondsPart() + " s"
                : time.toHours() + " h " + time.toMinutesPart() + " min";
    }
}
