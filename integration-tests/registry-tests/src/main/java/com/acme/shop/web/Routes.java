package com.acme.shop.web;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The lines of a routes file: a method, a path, a controller and an action. */
public final class Routes {
    record Route(String controller, String action) {}

    private final Map<String, Route> routes;

    private Routes(Map<String, Route> routes) {
        this.routes = Map.copyOf(routes);
    }

    public static Routes read(Path file) throws IOException {
        Map<String, Route> routes = new HashMap<>();
        for (String line : Files.readAllLines(file)) {
            if (line.isBlank() || line.startsWith("#")) {
                continue;
            }
            String[] words = line.strip().split("\\s+", -1);
            if (words.length != 4) {
                throw new IOException(file + ": expected a method, a path, a controller and an action in: " + line);
            }
            routes.put(words[0] + " " + words[1], new Route(words[2], words[3]));
        }
        return new Routes(routes);
    }

    Optional<Route> find(String method, String path) {
        return Optional.ofNullable(routes.get(method + " " + path));
    }
}
