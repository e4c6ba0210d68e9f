package com.acme.settings;

import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;

/** The manual's recipe for settings from a properties file and from environment variables. */
public final class Settings {
    private Settings() {}

    public static DIModule load(Path file, Map<String, String> environment, String prefix) throws IOException {
        Properties properties = new Properties();
        try {
            properties.load(new StringReader(Files.readString(file).replace("\uFEFF", "")));
        } catch (CharacterCodingException e) {
            throw new IOException(file + " must be saved as UTF-8.", e);
        }
        Map<String, String> settings = new TreeMap<>();
        properties.stringPropertyNames().forEach(name -> settings.put(name, properties.getProperty(name)));
        environment.forEach((variable, value) -> {
            if (variable.startsWith(prefix)) {
                String wanted = variable.substring(prefix.length());
                settings.replaceAll((name, old) -> bare(name).equals(bare(wanted)) ? value : old);
                settings.put(wanted.toLowerCase(Locale.ROOT).replace('_', '.'), value);
            }
        });
        return binder ->
                settings.forEach((name, value) -> binder.add(Def.value(value).named(name)));
    }

    private static String bare(String name) {
        return name.replaceAll("[-_.]", "").toLowerCase(Locale.ROOT);
    }
}
