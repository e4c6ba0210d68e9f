package io.github.scopedi.migration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import io.github.scopedi.Container;
import java.io.File;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.maven.plugins.shade.DefaultShader;
import org.apache.maven.plugins.shade.ShadeRequest;
import org.apache.maven.plugins.shade.relocation.Relocator;
import org.apache.maven.plugins.shade.relocation.SimpleRelocator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.platform.testkit.engine.EngineTestKit;
import org.junit.platform.testkit.engine.Events;

/** Builds a fat jar with Maven's Shade plugin, and runs the tests of the annotations again from that jar. */
@Tag("system")
class RelocatedJarTest {
    private static final List<String> RELOCATED = List.of(
            "io.github.scopedi",
            "jakarta.inject",
            "javax.inject",
            "jakarta.enterprise",
            "com.google.inject",
            "dagger",
            "org.springframework");

    /** One class from each jar or folder that goes into the fat jar. */
    private static final List<Class<?>> CONTENTS = List.of(
            Container.class,
            io.github.scopedi.servlet.DI.class,
            RelocatedJarTest.class,
            jakarta.inject.Inject.class,
            javax.inject.Inject.class,
            jakarta.enterprise.context.Dependent.class,
            com.google.inject.Inject.class,
            com.google.inject.servlet.RequestScoped.class,
            com.google.inject.assistedinject.Assisted.class,
            com.google.inject.persist.Transactional.class,
            dagger.Provides.class,
            org.springframework.core.Ordered.class,
            org.springframework.beans.factory.annotation.Autowired.class,
            org.springframework.stereotype.Service.class);

    @TempDir
    Path folder;

    private File shade() throws Exception {
        Set<File> jars = new LinkedHashSet<>();
        for (Class<?> type : CONTENTS) {
            jars.add(locationOf(type));
        }
        ShadeRequest request = new ShadeRequest();
        request.setJars(jars);
        request.setUberJar(folder.resolve("fat.jar").toFile());
        request.setFilters(List.of());
        request.setResourceTransformers(List.of());
        request.setRelocators(RELOCATED.stream()
                .<Relocator>map(name -> new SimpleRelocator(name, "shaded." + name, List.of(), List.of()))
                .toList());
        new DefaultShader().shade(request);
        return request.getUberJar();
    }

    private static File locationOf(Class<?> type) throws URISyntaxException {
        return new File(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    }

    @Test
    void everyAnnotationIsHonouredOrWarnedAboutAsItIsWithoutRelocation() throws Exception {
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {shade().toURI().toURL()}, getClass().getClassLoader())) {
            for (Class<?> original : List.of(HonouredTest.class, WarnedOfTest.class)) {
                Events relocated = run(loader.loadClass("shaded." + original.getName()));

                assertThat(relocated.failed().list()).isEmpty();
                assertThat(relocated.succeeded().count())
                        .isPositive()
                        .isEqualTo(run(original).succeeded().count());
            }
        }
    }

    private static Events run(Class<?> test) {
        return EngineTestKit.engine("junit-jupiter")
                .selectors(selectClass(test))
                .execute()
                .testEvents();
    }
}
