package io.github.scopedi.servlet.site;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;

/** The public API of the module under test. */
public final class Api {
    private Api() {}

    /** Checks a package against {@code golden/api.txt}. What is there is released: a line may be added, but never changed or removed. */
    public static void assertReleased(String inPackage) throws IOException {
        List<String> arguments = new ArrayList<>(List.of("-protected", "-constants"));
        try (Stream<Path> files = Files.list(Path.of("target/classes", inPackage.split("\\.", -1)))) {
            files.map(Path::toString)
                    .filter(file -> file.endsWith(".class") && !file.endsWith("package-info.class"))
                    .sorted()
                    .forEach(arguments::add);
        }
        StringWriter api = new StringWriter();
        PrintWriter out = new PrintWriter(api, true);
        ToolProvider.findFirst("javap").orElseThrow().run(out, out, arguments.toArray(new String[0]));
        assertThat(api.toString().replaceAll("Compiled from.*\\R|([a-z]+\\.)+(?=[A-Z])", ""))
                .isEqualToNormalizingNewlines(Files.readString(Path.of("src/test/resources/golden/api.txt")));
    }
}
