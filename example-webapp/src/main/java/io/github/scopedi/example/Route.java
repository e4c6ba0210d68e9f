package io.github.scopedi.example;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.sql.SQLException;
import java.util.Objects;

/** Who answers a method on a path. In the path, {@code {id}} stands for a number. */
record Route(String method, String path, Handler handler) {
    interface Handler {
        void handle(HttpServletRequest request, HttpServletResponse response) throws IOException, SQLException;
    }

    /** Serves one file of the page, which may load nothing from elsewhere. */
    static Route file(String path, String name, String mediaType) {
        return new Route("GET", path, (request, response) -> {
            response.setContentType(mediaType + ";charset=utf-8");
            response.setHeader("Content-Security-Policy", "default-src 'self'; img-src data:; frame-ancestors 'none'");
            try (InputStream file = Objects.requireNonNull(Route.class.getResourceAsStream("/page/" + name), name)) {
                file.transferTo(response.getOutputStream());
            }
        });
    }
}
