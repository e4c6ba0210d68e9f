package io.github.scopedi.servlet.internal.setup;

import io.github.scopedi.internal.errors.NearNames;
import io.github.scopedi.servlet.internal.errors.Problems;
import jakarta.servlet.FilterConfig;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Parses the filter's init parameters, and tolerates white space around their values. */
public final class InitParameters {
    private static final Pattern CLASS_NAME = Pattern.compile("[^,\\s\\p{Z}]+");
    private static final Pattern SECONDS = Pattern.compile("[0-9]{1,18}");
    private static final List<String> NAMES = List.of("modules", "lingerSeconds", "drainSeconds", "unwrapExceptions");

    private final FilterConfig config;

    public InitParameters(FilterConfig config) {
        this.config = config;
    }

    public void warnOfUnknown() {
        warnOfUnknown(config.getFilterName(), Collections.list(config.getInitParameterNames()));
    }

    static void warnOfUnknown(String filter, Collection<String> given) {
        for (String name : given) {
            if (!NAMES.contains(name)) {
                Problems.warnOfUnknownParameter(filter, name, new NearNames(NAMES).nearest(name));
            }
        }
    }

    public List<String> modules() {
        return modules(config.getInitParameter("modules"));
    }

    static List<String> modules(@Nullable String text) {
        return text == null
                ? List.of()
                : CLASS_NAME
                        .matcher(text)
                        .results()
                        .map(MatchResult::group)
                        .distinct()
                        .toList();
    }

    public Optional<Boolean> flag(String parameter) {
        return Optional.ofNullable(config.getInitParameter(parameter))
                .map(String::strip)
                .map(text -> {
                    if (!text.equalsIgnoreCase("true") && !text.equalsIgnoreCase("false")) {
                        throw Problems.badFlag(parameter, text);
                    }
                    return Boolean.valueOf(text);
                });
    }

    public Optional<Duration> seconds(String parameter) {
        return Optional.ofNullable(config.getInitParameter(parameter))
                .map(String::strip)
                .map(text -> {
                    if (!SECONDS.matcher(text).matches()) {
                        throw Problems.badSeconds(parameter, text);
                    }
                    return Duration.ofSeconds(Long.parseLong(text));
                });
    }
}
