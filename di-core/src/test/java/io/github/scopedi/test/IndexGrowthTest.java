package io.github.scopedi.test;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.internal.define.Definition;
import io.github.scopedi.internal.define.Indexable;
import io.github.scopedi.internal.define.KeyIndex;
import io.github.scopedi.internal.define.Match;
import io.github.scopedi.internal.types.TypeIndex;
import io.github.scopedi.internal.types.TypeKey;
import java.lang.reflect.Type;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

/**
 * Looking up each of n definitions takes a number of steps that is linear in n. The public API shows no steps, so these
 * tests count how often an index reads the items that it is given.
 */
class IndexGrowthTest {
    interface Handler<T> {}

    static final class Plain<T> implements Handler<T> {}

    private static final int SIZE = 250;

    private int reads;

    private final class Counted implements Indexable {
        private final Definition<?> definition;

        Counted(TypeKey key) {
            definition = Definition.wired(key);
        }

        @Override
        public Definition<?> definition() {
            reads++;
            return definition;
        }

        @Override
        public boolean isAlias() {
            reads++;
            return false;
        }

        @Override
        public Indexable canonical() {
            reads++;
            return this;
        }
    }

    /** Returns {@code Handler} or {@code Plain} with a type argument that differs for each number. */
    private static Type numbered(Class<?> generic, int number) {
        Class<?> argument = int.class;
        for (int dimension = 0; dimension <= number; dimension++) {
            argument = argument.arrayType();
        }
        return TypeKey.of(PluginRegistryTypesTest.keyOf(generic, argument)).type();
    }

    private int readsToFindEach(int size, IntFunction<TypeKey> defined, IntFunction<TypeKey> wanted) {
        reads = 0;
        KeyIndex<Counted> index = new KeyIndex<>(null);
        List<Counted> all = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            all.add(new Counted(defined.apply(i)));
            assertThat(index.add(all.get(i))).isNull();
        }
        index.complete();
        for (int i = 0; i < size; i++) {
            assertThat(index.find(wanted.apply(i), null))
                    .isInstanceOf(Match.One.class)
                    .extracting(match -> (Object) ((Match.One<?>) match).found())
                    .isSameAs(all.get(i));
        }
        return reads;
    }

    private void assertLinear(IntFunction<TypeKey> defined, IntFunction<TypeKey> wanted) {
        int few = readsToFindEach(SIZE / 10, defined, wanted);
        assertThat(readsToFindEach(SIZE, defined, wanted)).isBetween(SIZE, few * 10);
    }

    @Test
    void findingEachOfManyNamesBySupertypeIsLinear() {
        assertLinear(
                i -> TypeKey.of(Plain.class).named("n" + i),
                i -> TypeKey.of(Handler.class).named("n" + i));
    }

    @Test
    void findingEachImplementationOfOneGenericInterfaceIsLinear() {
        assertLinear(i -> TypeKey.of(numbered(Plain.class, i)), i -> TypeKey.of(numbered(Handler.class, i)));
    }

    @Test
    void findingEachOfManyTypesWithOneNameIsLinear() {
        assertLinear(
                i -> TypeKey.of(numbered(Plain.class, i)).named("same"),
                i -> TypeKey.of(numbered(Handler.class, i)).named("same"));
    }

    @Test
    void manyDependentsOfOneAmbiguousTypeShareOneSearch() {
        KeyIndex<Counted> index = new KeyIndex<>(null);
        List<Counted> all = new ArrayList<>();
        for (int i = 0; i < SIZE; i++) {
            all.add(new Counted(TypeKey.of(Plain.class).named("n" + i)));
            index.add(all.get(i));
        }
        index.complete();
        for (Counted dependent : all) {
            assertThat(index.find(TypeKey.of(Handler.class), dependent)).isInstanceOf(Match.Refused.class);
        }
        assertThat(reads).isLessThan(SIZE * 10);
    }

    @Test
    void theTypeIndexReadsEachItemAFewTimesEvenIfLookupsAlternateWithAdditions() {
        TypeIndex<Integer> index = new TypeIndex<>();
        for (int i = 0; i < SIZE; i++) {
            Type type = numbered(Plain.class, i);
            index.add(i, new AbstractList<>() {
                @Override
                public Type get(int position) {
                    reads++;
                    return type;
                }

                @Override
                public int size() {
                    return 1;
                }
            });
            assertThat(index.candidatesFor(numbered(Handler.class, i))).containsExactly(i);
        }
        assertThat(reads).isBetween(SIZE, SIZE * 3);
    }
}
