package io.github.scopedi.internal.wiring;

import io.github.scopedi.internal.errors.AssistedErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.types.Types;
import io.github.scopedi.internal.wiring.AssistedArguments.Mismatch;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * One method of an {@link AssistedFactory}. The object that the method creates is called its product. This class knows
 * the product's type, the constructor to call, and which argument fills which injection point.
 */
public final class AssistedMethod {
    /** The result of {@link #argumentFor} for an injection point that the container fills. */
    public static final int INJECTED = AssistedArguments.NONE;

    private final Method method;
    private final Type product;
    private final AssistedArguments arguments;
    private final Recipe recipe;

    AssistedMethod(Method method, Class<?> factory, Type product, Diagnostics diagnostics) {
        this.method = method;
        this.product = product;
        this.arguments = new AssistedArguments(method, factory, product);
        List<Recipe> candidates = readCandidates(Types.raw(product));
        List<Recipe> matching = candidates.stream()
                .filter(candidate -> mismatchesOf(candidate).isEmpty())
                .toList();
        this.recipe = matching.isEmpty() ? candidates.get(0) : matching.get(0);
        diagnostics.problems.addAll(problems(candidates, matching));
    }

    /**
     * Returns a recipe for each {@code @AssistedInject} constructor if the class has several. Otherwise returns the one
     * recipe by which the class would be wired.
     */
    private static List<Recipe> readCandidates(Class<?> type) {
        List<Constructor<?>> marked =
                Constructors.filter(type.getDeclaredConstructors(), AnnotationKind.ASSISTED_INJECT::isOn);
        if (marked.size() < 2 || Types.isAbstract(type)) {
            return List.of(new ClassReader(type).readAll(false));
        }
        return marked.stream()
                .sorted(Comparator.comparing(Members::describe))
                .map(constructor -> new ClassReader(type).readWith(constructor, false))
                .toList();
    }

    private List<Mismatch> mismatchesOf(Recipe candidate) {
        return arguments.mismatches(candidate.points());
    }

    private List<Problem> problemsOf(Recipe candidate) {
        return mismatchesOf(candidate).stream().map(Mismatch::problem).toList();
    }

    private List<Problem> problems(List<Recipe> candidates, List<Recipe> matching) {
        List<Problem> duplicates = arguments.duplicates();
        if (!duplicates.isEmpty() || matching.size() == 1) {
            return duplicates;
        }
        if (candidates.size() > 1) {
            return List.of(matching.isEmpty() ? noneMatches(candidates) : severalMatch(matching));
        }
        // A recipe with problems of its own may lack its constructor. The linker reports those problems instead.
        return recipe.problems().isEmpty() ? problemsOf(recipe) : List.of();
    }

    /** Says why each constructor does not match, beginning with the constructor that was most likely meant. */
    private Problem noneMatches(List<Recipe> candidates) {
        List<Recipe> closestFirst = new ArrayList<>(candidates);
        closestFirst.sort(Comparator.comparing(this::leastLikelyMistake)
                .thenComparingInt(candidate -> mismatchesOf(candidate).size())
                .thenComparingInt(candidate -> candidate.points().size()));
        Map<Recipe, List<Problem>> reasons = new LinkedHashMap<>();
        closestFirst.forEach(candidate -> reasons.put(candidate, problemsOf(candidate)));
        return AssistedErrors.noConstructorMatches(toString(), Types.name(product), reasons);
    }

    private AssistedArguments.Mistake leastLikelyMistake(Recipe candidate) {
        List<Mismatch> mismatches = mismatchesOf(candidate);
        return mismatches.get(mismatches.size() - 1).mistake();
    }

    /**
     * Reports that several constructors match. The problem names each injected parameter that only some of those
     * constructors have, because the user may have forgotten its {@code @Assisted}.
     */
    private Problem severalMatch(List<Recipe> matching) {
        List<String> suspects = matching.stream()
                .flatMap(candidate -> candidate.points().stream())
                .filter(point -> point.assisted() == null
                        && !matching.stream()
                                .allMatch(other -> injectionsOf(point, other) == injectionsOf(point, recipe)))
                .map(InjectionPoint::toString)
                .toList();
        return AssistedErrors.severalConstructorsMatch(toString(), Types.name(product), matching, suspects);
    }

    /** Counts the injection points of a recipe that the container fills and that have the same key as {@code point}. */
    private static long injectionsOf(InjectionPoint point, Recipe candidate) {
        return candidate.points().stream()
                .filter(other -> other.assisted() == null && other.key().equals(point.key()))
                .count();
    }

    /** Returns the index of the argument that fills an injection point of the product, or {@link #INJECTED}. */
    public int argumentFor(InjectionPoint point) {
        return arguments.indexFor(point);
    }

    public Type product() {
        return product;
    }

    public Recipe recipe() {
        return recipe;
    }

    @Override
    public String toString() {
        return Members.describe(method);
    }
}
