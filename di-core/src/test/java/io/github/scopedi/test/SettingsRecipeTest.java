package io.github.scopedi.test;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.acme.settings.Settings;
import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.IfMissing;
import jakarta.inject.Named;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsRecipeTest {
    private static final String FILE = "mail.port=2525\nmail.sender=Zoë\nmail.read-timeout=30S \nmail.maxSize=10\n";

    record Mail(
            @Named("mail.port") @IfMissing("25") int port,
            @Named("mail.sender") String sender,
            @Named("mail.read-timeout") Duration timeout,
            @Named("mail.maxSize") int maxSize,
            @Named("mail.password") @IfMissing("none") String password) {}

    @TempDir
    Path folder;

    private Mail load(String text, Charset charset, Map<String, String> environment) throws IOException {
        Path file = Files.write(folder.resolve("shop.properties"), text.getBytes(charset));
        try (Container app = Container.builder()
                .install(Settings.load(file, environment, "SHOP_"))
                .add(Def.wired(Mail.class))
                .build()) {
            return app.get(Mail.class);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "\uFEFF", "\uFEFF# A comment\n"})
    void theFirstSettingIsReadWhetherOrNotTheFileStartsWithAByteOrderMark(String start) throws IOException {
        Mail expected = new Mail(2525, "Zoë", Duration.ofSeconds(30), 10, "none");

        assertThat(load(start + FILE, UTF_8, Map.of())).isEqualTo(expected);
        assertThat(load((start + FILE).replace("\n", "\r\n"), UTF_8, Map.of())).isEqualTo(expected);
    }

    @Test
    void aVariableWithThePrefixReplacesOrAddsASetting() throws IOException {
        Map<String, String> environment = Map.of(
                "MAIL_PORT", "1",
                "SHOP_MAIL_READ_TIMEOUT", "5m",
                "SHOP_MAIL_MAX_SIZE", "20",
                "SHOP_MAIL_PASSWORD", "secret");

        assertThat(load(FILE, UTF_8, environment))
                .isEqualTo(new Mail(2525, "Zoë", Duration.ofMinutes(5), 20, "secret"));
    }

    private Container build(String text, Map<String, String> environment) throws IOException {
        Path file = Files.writeString(folder.resolve("shop.properties"), text);
        return Container.builder()
                .install(Settings.load(file, environment, "SHOP_"))
                .build();
    }

    @Test
    void propertiesWithSimilarNamesKeepTheirOwnValues() throws IOException {
        Container app = build("db.userName=ann\ndb.user.name=bob\n", Map.of());

        assertThat(app.get("db.userName")).isEqualTo("ann");
        assertThat(app.get("db.user.name")).isEqualTo("bob");
    }

    @ParameterizedTest
    @CsvSource({
        "oauth2ClientId, SHOP_OAUTH2_CLIENT_ID",
        "useSSLMode, SHOP_USE_SSL_MODE",
        "mail.read-timeout, SHOP_MAIL_READTIMEOUT"
    })
    void aVariableReplacesAPropertyWhereverItsWordsAreSeparated(String name, String variable) throws IOException {
        assertThat(build(name + "=file", Map.of(variable, "variable")).get(name))
                .isEqualTo("variable");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16", "x-UTF-16LE-BOM", "windows-1252"})
    void aFileInAnotherEncodingIsRefused(String encoding) {
        assertThatThrownBy(() -> load(FILE, Charset.forName(encoding), Map.of()))
                .hasMessageEndingWith("shop.properties must be saved as UTF-8.");
    }
}
