package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.INVALID;
import static io.github.scopedi.test.Fixtures.app;
import static io.github.scopedi.test.Fixtures.fails;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.inject.assistedinject.AssistedInject;
import io.github.scopedi.Assisted;
import io.github.scopedi.Def;
import jakarta.inject.Named;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What {@code build()} says when the parameters of a factory method and of a constructor do not agree. */
@SuppressWarnings({"UnusedVariable", "UnusedMethod"}) // only the signatures of the constructors matter
class AssistedMistakesTest {
    static final class Db {}

    private static String messageFor(Class<?> factory) {
        return fails(INVALID, () -> app(Def.wired(Db.class), Def.assisted(factory)))
                .getMessage();
    }

    static final class Query {
        @AssistedInject
        Query(@Assisted int id) {}

        @AssistedInject
        Query(Db db, String table) {}
    }

    interface Queries {
        Query byId(int id);

        Query all(String name);
    }

    @Test
    void aForgottenAnnotationInOneOfTwoConstructorsIsNamedFirst() {
        assertThat(messageFor(Queries.class)).isEqualTo("""
                INVALID: no @AssistedInject constructor of Query takes the arguments of Queries.all(String).
                  Query(Db, String): parameter table of Query(Db, String) is not marked @Assisted, \
                so nothing takes parameter name of Queries.all(String).
                  Query(int): parameter id of Query(int) has the type Integer, \
                but parameter name of Queries.all(String) has the type String.
                  fix:  mark parameter table of Query(Db, String) @Assisted, or remove the parameter from the method""");
    }

    static final class Page {
        @AssistedInject
        Page(Db db, @Assisted String table) {}

        @AssistedInject
        Page(Db db, @Assisted String table, int limit) {}
    }

    interface LimitedPages {
        Page some(String table, int limit);
    }

    interface Pages {
        Page all(String table);
    }

    interface BothPages extends Pages, LimitedPages {}

    @Test
    void anAnnotationForgottenOnOneOfSeveralParametersIsNamed() {
        assertThat(messageFor(LimitedPages.class))
                .contains("fix:  mark parameter limit of Page(Db, String, int) @Assisted");
    }

    @Test
    void severalMatchingConstructorsAreListedWithTheParametersThatCouldTellThemApart() {
        assertThat(messageFor(Pages.class))
                .contains("Pages.all(String): Page(Db, String), Page(Db, String, int).")
                .contains("if a caller is meant to pass parameter limit of Page(Db, String, int), mark it @Assisted")
                .doesNotContain("parameter db");
    }

    @Test
    void theMistakesOfAllMethodsAreReportedTogether() {
        assertThat(messageFor(BothPages.class)).contains("2 problems", "Pages.all(String)", "LimitedPages.some(");
    }

    record Mail(@Named("host") String host, Object lock, String to, String subject) {}

    interface Mails {
        Mail write(@Assisted("subject") String subject, @Assisted("to") String to);
    }

    interface UnnamedMails {
        Mail write(String text);
    }

    @Test
    void withOneConstructorEachForgottenAnnotationIsSuggestedWithItsValue() {
        assertThat(messageFor(Mails.class))
                .contains("mark parameter to of Mail(String, Object, String, String) @Assisted(\"to\")")
                .contains("mark parameter subject of Mail(String, Object, String, String) @Assisted(\"subject\")")
                .doesNotContain("parameter host", "parameter lock");
    }

    @Test
    void parametersThatAreEquallyLikelyToLackTheAnnotationAreAllNamed() {
        assertThat(messageFor(UnnamedMails.class))
                .contains("mark parameter to of Mail(String, Object, String, String) or parameter subject of")
                .doesNotContain("parameter host", "parameter lock");
    }

    record Batch<T>(List<? extends T> items) {}

    interface Batches {
        Batch<Number> of(List<Integer> numbers);
    }

    @Test
    void aParameterOfASupertypeIsNamedToo() {
        assertThat(messageFor(Batches.class)).contains("mark parameter items of Batch(List) @Assisted");
    }

    record Refund(@Assisted("payee") String payee, @Assisted long cents) {}

    interface Misspelt {
        Refund refund(@Assisted("payer") String who, long cents);
    }

    interface Unlabelled {
        Refund refund(String payee, long cents);
    }

    interface Narrow {
        Refund refund(@Assisted("payee") String payee, int cents);
    }

    @Test
    void aWrongValueIsOneProblemThatShowsBothValues() {
        assertThat(messageFor(Misspelt.class))
                .startsWith(
                        "INVALID: parameter payee of Refund(String, long) is @Assisted(\"payee\"), but parameter who"
                                + " of Misspelt.refund(String, long) is @Assisted(\"payer\").");
        assertThat(messageFor(Unlabelled.class))
                .startsWith("INVALID: parameter payee of Refund(String, long) is @Assisted(\"payee\"), but parameter"
                        + " payee of Unlabelled.refund(String, long) has no @Assisted value.");
    }

    @Test
    void aWrongTypeIsOneProblemThatShowsBothTypes() {
        assertThat(messageFor(Narrow.class))
                .startsWith("INVALID: parameter cents of Refund(String, long) has the type Long, but parameter cents"
                        + " of Narrow.refund(String, int) has the type Integer.");
    }
}
