package io.github.scopedi.internal.errors;

import static io.github.scopedi.DIException.Kind.AMBIGUOUS;
import static io.github.scopedi.DIException.Kind.CYCLE;
import static io.github.scopedi.DIException.Kind.NOT_FOUND;
import static io.github.scopedi.DIException.Kind.TOO_DEEP;
import static io.github.scopedi.DIException.Kind.WRONG_SCOPE;
import static io.github.scopedi.DIException.Kind.WRONG_TYPE;
import static io.github.scopedi.internal.errors.Names.quote;

import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The errors for an object that cannot be provided, whether {@code build()} or a later get finds the problem. */
public final class LookupErrors {
    private LookupErrors() {}

    public static Problem unknownName(String name, NearNames known) {
        return new Problem(
                NOT_FOUND,
                "no definition is named " + quote(name) + "." + known.didYouMean(name),
                "correct the name, or add a definition with named(" + quote(name) + ")");
    }

    /** A class that a registry could not load may be the one that implements or creates the type. */
    public static Problem unknownKey(String key, List<?> similar, Map<String, LinkageError> unloadable) {
        List<String> leftOut = new ArrayList<>();
        unloadable.forEach((name, error) -> leftOut.add(name + " (" + error + ")"));
        return new Problem(
                NOT_FOUND,
                "there is no definition of " + key + "."
                        + (similar.isEmpty() ? "" : " Similar definitions: " + Names.list(similar) + ".")
                        + (leftOut.isEmpty() ? "" : " The registry could not load " + Names.list(leftOut) + "."),
                similar.isEmpty()
                        ? "add a definition of this type, bind the type to a class, or list its class in a registry"
                        : "ask for the exact type with its name or qualifier, or add a definition of " + key);
    }

    /** Suggests a {@code List} for an injection point of a type that does not collect definitions, such as an array. */
    public static Problem useAList(Problem missing, String element) {
        return missing.withFix("inject List<" + element
                + ">, which collects all matching objects, or add a definition of exactly this type");
    }

    public static Problem useAFactory(Problem missing) {
        return missing.withFix(
                "the injection point is @Assisted, so define a factory for its class with Def.assisted, and inject that factory");
    }

    public static Problem blank(String setting, String type) {
        return new Problem(
                NOT_FOUND,
                "the text of " + setting + " is blank, so it cannot be converted to " + type + ".",
                "give the setting a value, or add @IfMissing to the injection point");
    }

    public static Problem absent(String definition) {
        return new Problem(
                NOT_FOUND,
                definition + " is absent, because its nullable factory returned null.",
                "configure the feature, or accept the absence with @Nullable, Optional or find");
    }

    public static Problem unknownHandle(String definition) {
        return new Problem(
                NOT_FOUND,
                "this definition of " + definition + " is not in the container.",
                "add the definition, and ask with the same Def instance that you added; each modifier returns a new instance");
    }

    public static Problem scalarCollection(String type) {
        return new Problem(
                NOT_FOUND,
                "there is no definition of " + type + ", and the container never collects settings into a collection.",
                "add a definition of the whole collection");
    }

    public static Problem unknownType(String name, NearNames known) {
        return new Problem(
                NOT_FOUND,
                "no registry has a type named " + quote(name) + "." + known.didYouMean(name),
                "correct the name, or list the class in a registry given to autowire");
    }

    public static Problem unknownMethod(String owner, String name, boolean isStatic, NearNames known) {
        return new Problem(
                NOT_FOUND,
                owner + " has no public " + (isStatic ? "static" : "instance") + " method named " + quote(name) + "."
                        + known.didYouMean(name),
                "correct the name, or make the method public; the methods of Object cannot be called");
    }

    public static Problem notSupplied(String definition, String scope) {
        return new Problem(
                NOT_FOUND,
                definition + " has not been supplied to this " + scope + " container.",
                "call supply first, preferably in the setup that you pass to subContainer or open");
    }

    public static Problem ambiguousName(String name, List<?> candidates) {
        return new Problem(
                AMBIGUOUS,
                "several definitions are named " + quote(name) + ": " + Names.list(candidates) + ".",
                "ask by name and exact type, or give each definition a different name");
    }

    public static Problem ambiguousKey(String key, List<?> candidates) {
        return new Problem(
                AMBIGUOUS,
                "several definitions fit " + key + ": " + Names.list(candidates) + ".",
                "ask for one definition by its name or exact type, or choose a default with as(...), Def.alias or bind");
    }

    public static Problem ambiguousTypeName(String name, List<?> candidates) {
        return new Problem(
                AMBIGUOUS,
                "several registry types are named " + quote(name) + ": " + Names.list(candidates) + ".",
                "use the fully qualified class name");
    }

    public static Problem ambiguousImplementation(String type, List<Type> candidates) {
        return new Problem(
                AMBIGUOUS,
                "the registry has several implementations of " + type + ": " + Names.list(candidates, Type::getTypeName)
                        + ".",
                "choose an implementation with bind");
    }

    public static Problem ambiguousFactory(String type, List<?> candidates) {
        return new Problem(
                AMBIGUOUS,
                "the registry has several factories for " + type + ": " + Names.list(candidates) + ".",
                "add a definition or a @Provides method that calls the right factory");
    }

    public static Problem ambiguousMethod(String name, List<?> candidates) {
        return new Problem(
                AMBIGUOUS,
                "several methods are named " + quote(name) + ": " + Names.list(candidates) + ".",
                "rename the method that you want to call, so that its name is unique");
    }

    public static Problem wrongType(String wanted, List<?> found) {
        return new Problem(
                WRONG_TYPE,
                wanted + " was asked for, but there is only " + Names.list(found) + ".",
                "ask for the type that the definition has, or change the definition's type");
    }

    public static Problem wrongValue(String what, String actual, String wanted) {
        return new Problem(
                WRONG_TYPE,
                what + " is of type " + actual + ", not " + wanted + ".",
                "provide an object of the required type, or change the required type");
    }

    public static Problem wrongSuppliedObject(String definition, String actual, String wanted) {
        return wrongValue("the object supplied for " + definition, actual, wanted);
    }

    public static Problem replacementDoesNotFit(String original, String replacement) {
        return new Problem(
                WRONG_TYPE,
                "the Def of " + original + " cannot be used to get its replacement, " + replacement
                        + ", which has a different type.",
                "ask for a type that both definitions have, or give the replacement the type of the original");
    }

    /** The {@code reason} completes "because", and is null if nothing is known beyond the type. */
    public static Problem doesNotConvert(String what, String type, @Nullable String reason, String expected) {
        String because = reason == null ? "" : ", because " + reason;
        return new Problem(
                WRONG_TYPE, "the text of " + what + " cannot be converted to " + type + because + ".", expected);
    }

    public static Problem outlives(String dependent, String dependentScope, String target, String targetScope) {
        return new Problem(
                WRONG_SCOPE,
                dependent + " (" + dependentScope + ") cannot use " + target + " (" + targetScope
                        + "), which is closed sooner.",
                "put " + dependent + " in the " + targetScope + " scope, or open a sub-container where it needs "
                        + target);
    }

    public static Problem tooWide(String containerScope, String target, String targetScope) {
        return new Problem(
                WRONG_SCOPE,
                "the " + containerScope + " container cannot provide " + target + " (" + targetScope
                        + "), which is closed sooner.",
                "get the object from a container that reaches the " + targetScope
                        + " scope; subContainer() opens the next narrower scope");
    }

    public static Problem cycle(String definition) {
        return new Problem(
                CYCLE,
                definition + " cannot be created, because it depends on itself.",
                "inject a Provider for one step of the cycle and call get() later, or move the shared part into a new class");
    }

    public static Problem overrideNeedsOriginal(String definition) {
        return new Problem(
                CYCLE,
                "the override of " + definition + " depends on itself, because it has replaced the original.",
                "to wrap the original, use decorate in place of override");
    }

    public static Problem tooDeep(int limit) {
        return new Problem(
                TOO_DEEP,
                "the chain of dependencies is longer than " + limit + " definitions.",
                "shorten the chain, or inject a Provider for one step and call get() later");
    }
}
