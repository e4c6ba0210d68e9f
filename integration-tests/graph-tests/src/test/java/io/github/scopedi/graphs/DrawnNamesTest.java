package io.github.scopedi.graphs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.Def;
import io.github.scopedi.DependencyGraph;
import io.github.scopedi.Scope;
import java.io.InputStream;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.NodeList;

/** Whatever a definition or a scope is named, each program draws just the text that the graph's own tree shows. */
class DrawnNamesTest {
    private static final List<String> HARD = List.of(
            "x".repeat(199) + "\uD83D\uDE00 and more",
            "half \uD83D of an emoji \uDE00",
            "\uFFFE\uFFFF\u0000\u0085\u2028\u202E",
            "\u0001".repeat(5000),
            "a\"]; n0 -> n1 [label=\"",
            "\\N \\G \\l \\",
            "&amp; &#35; #35; #quot; <b>bold</b> <br> <img src=x>",
            "direction TB",
            "style n0 fill:#f00;",
            "%% comment %%{init: {}}%%",
            "[link](target) ![image](x)",
            "www.example.com https://example.com a@example.com",
            "**bold** _it_ `code` ~~gone~~",
            "$$x^2$$ fa:fa-car",
            "1. first - second   far apart ",
            "\uFB02\u00B0\u00B035\u00B6\u00DF",
            "end subgraph click",
            "Gr\u00FC\u00DFe \u65E5\u672C\u8A9E \u05E9\u05DC\u05D5\u05DD \uD83D\uDC69\u200D\uD83D\uDCBB");

    @TempDir
    Path folder;

    private static DependencyGraph graph() {
        Random random = new Random(20261221);
        List<String> pieces = HARD.stream()
                .skip(4)
                .flatMap(name -> Stream.of(name.split("\\b")))
                .toList();
        Stream<String> mixed = Stream.generate(
                () -> random.ints(6, 0, pieces.size()).mapToObj(pieces::get).collect(Collectors.joining()));
        Stream<String> noise = Stream.generate(() -> random.ints(12, 0, 1 << (7 + random.nextInt(11)))
                .mapToObj(Character::toString)
                .collect(Collectors.joining()));
        ContainerBuilder builder =
                Container.builder(HARD.stream().map(Scope::new).toArray(Scope[]::new));
        HARD.forEach(name -> builder.add(Def.of(deps -> name).in(new Scope(name))));
        Stream.of(HARD.stream(), mixed.limit(100), noise.limit(100))
                .flatMap(names -> names)
                .distinct()
                .forEach(name -> builder.add(Def.value(1).named(name)));
        return builder.build().graph();
    }

    private String run(String... command) throws Exception {
        Path output = folder.resolve("output");
        Path errors = folder.resolve("errors");
        Process process = new ProcessBuilder(command)
                .redirectOutput(output.toFile())
                .redirectError(errors.toFile())
                .start();
        try {
            assertThat(process.waitFor(2, TimeUnit.MINUTES)).as("it ended").isTrue();
            assertThat(process.exitValue()).as(Files.readString(errors)).isZero();
            return Files.readString(output);
        } finally {
            process.destroyForcibly();
        }
    }

    private static void assertDrawn(List<String> drawn, DependencyGraph graph) {
        assertThat(drawn.stream().map(DrawnNamesTest::asSeen))
                .hasSizeGreaterThan(200)
                .containsExactlyElementsOf(
                        graph.toString().lines().map(DrawnNamesTest::asSeen).toList());
    }

    /** A no-break space looks like any other, and a word joiner like nothing. */
    private static String asSeen(String text) {
        return text.replace('\u00A0', ' ').replace("\u2060", "");
    }

    @Test
    void graphviz() throws Exception {
        DependencyGraph graph = graph();
        run(
                "dot",
                "-Tsvg",
                Files.writeString(folder.resolve("graph.dot"), graph.toDot()).toString());
        DocumentBuilderFactory xml = DocumentBuilderFactory.newInstance();
        xml.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
        NodeList texts = xml.newDocumentBuilder()
                .parse(folder.resolve("output").toFile())
                .getElementsByTagName("text");
        assertDrawn(
                IntStream.range(0, texts.getLength())
                        .mapToObj(i -> texts.item(i).getTextContent())
                        .toList(),
                graph);
    }

    @Test
    void mermaid() throws Exception {
        DependencyGraph graph = graph();
        String bundle = "/META-INF/resources/webjars/mermaid/%s/dist/mermaid.min.js"
                .formatted(System.getProperty("mermaid.version"));
        try (InputStream script = getClass().getResourceAsStream(bundle)) {
            Files.copy(script, folder.resolve("mermaid.js"));
        }
        Path page = Files.writeString(folder.resolve("page.html"), """
                <!doctype html><meta charset="utf-8"><body><script src="mermaid.js"></script><script>
                const source = new TextDecoder().decode(Uint8Array.from(atob("%s"), c => c.charCodeAt(0)));
                mermaid.initialize({startOnLoad: false, maxTextSize: 1e7});
                mermaid.render("drawing", source).then(({svg}) => {
                  document.body.innerHTML = svg;
                  return [...document.querySelectorAll(".node")].map(node => node.textContent).join("\\n");
                }, String).then(text => document.body.textContent = "drawn:" + encodeURIComponent(text));
                </script>""".formatted(
                        Base64.getEncoder().encodeToString(graph.toMermaid().getBytes(UTF_8))));
        List<String> command = new ArrayList<>(List.of("chromium", "--headless", "--disable-gpu", "--disable-quic"));
        command.addAll(List.of("--no-first-run", "--disable-sync", "--disable-background-networking"));
        command.addAll(List.of("--disable-component-update", "--disable-dev-shm-usage"));
        command.addAll(
                List.of("--host-resolver-rules=MAP * ~NOTFOUND", "--user-data-dir=" + folder.resolve("profile")));
        if (System.getProperty("user.name").equals("root")) {
            command.add("--no-sandbox"); // Chromium does not start as root otherwise.
        }
        command.addAll(List.of(
                "--virtual-time-budget=60000", "--dump-dom", page.toUri().toString()));
        Matcher drawn = Pattern.compile("<body>drawn:([^<]*)").matcher(run(command.toArray(new String[0])));
        assertThat(drawn.find()).as("the page finished").isTrue();
        assertDrawn(URLDecoder.decode(drawn.group(1), UTF_8).lines().toList(), graph);
    }
}
