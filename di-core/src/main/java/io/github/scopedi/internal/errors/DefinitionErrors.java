package io.github.scopedi.internal.errors;

import static io.github.scopedi.DIException.Kind.DUPLICATE;
import static io.github.scopedi.DIException.Kind.INVALID;
import static io.github.scopedi.DIException.Kind.NOT_FOUND;

import java.util.List;

/** The errors for an invalid definition, module or wired class. */
public final class DefinitionErrors {
    private DefinitionErrors() {}

    public static Problem duplicate(String key, boolean inAncestor) {
        return inAncestor
                ? new Problem(
                        DUPLICATE,
                        key + " is already defined by an ancestor of this child container.",
                        "give the child's definition another name or qualifier")
                : new Problem(
                        DUPLICATE,
                        key + " is defined twice.",
                        "remove or rename one of the definitions, or replace the first on purpose with override or lastWins()");
    }

    public static Problem nothingToOverride(String original) {
        return new Problem(
                NOT_FOUND,
                "there is no " + original + " to override.",
                "name a definition of this builder or child container, or use add for a new definition");
    }

    public static Problem overrideMisses(String replacement, String key) {
        return invalid(
                "the override " + replacement + " replaces nothing. Its type fits " + key
                        + ", but its key differs, so the original would still be used.",
                "give the override that key with as(...), or give the override a name if both definitions should exist");
    }

    public static Problem hookNeverRuns(String definition, String kind) {
        return invalid(
                definition + " has a lifecycle action, but " + kind + " definitions are never started or closed.",
                "remove the action, or use Def.component for an existing object that the container should start and close");
    }

    public static Problem contradiction(String definition, String one, String other) {
        return invalid(
                definition + " cannot have both " + one + " and " + other + ".", "remove one of the two modifiers");
    }

    public static Problem modifierDoesNotApply(String definition, String kind, String modifier) {
        return invalid(
                definition + " has " + modifier + ", which does not apply to " + kind + " definitions.",
                "remove the modifier, or use another kind of definition");
    }

    public static Problem narrowComponent(String definition, String scope) {
        return invalid(
                definition + " is a single existing object, so it cannot be in the " + scope + " scope.",
                "remove in(...), or use Def.of or Def.wired to create an object for each container");
    }

    public static Problem labelInAs(String definition, String key) {
        return invalid(
                definition + " has as(" + key + "), but all keys of a definition share its name or qualifier.",
                "use Def.alias for a key with another name or qualifier");
    }

    public static Problem unknownScope(String definition, String scope, List<String> known) {
        return invalid(
                definition + " is in the scope " + Names.quote(scope) + ", but the scopes here are " + Names.list(known)
                        + ".",
                "use one of those scopes, or list the scope in Container.builder(...)");
    }

    public static Problem noSecondScope(String definition) {
        return invalid(
                definition
                        + " is a supplied definition, so its default scope is the second scope, but this container has only one scope.",
                "name its scope with in(...)");
    }

    public static Problem repeatedScope(String scope) {
        return invalid("the scope " + Names.quote(scope) + " is listed twice.", "list each scope once, widest first");
    }

    public static Problem unknownScopeAnnotation(String owner, String annotation) {
        return invalid(
                owner + " has the scope annotation @" + annotation
                        + ", which is not mapped to a scope of this container.",
                "call scopeAnnotation(" + annotation + ".class, scope), or call in(...) on the definition");
    }

    public static Problem notAQualifier(String annotation) {
        return invalid(
                "@" + annotation + " is not a qualifier that is visible at run time.",
                "mark the annotation with @Qualifier and @Retention(RUNTIME)");
    }

    public static Problem qualifierHasMembers(String annotation) {
        return invalid(
                "the qualifier @" + annotation + " has members, so its class alone does not identify a key.",
                "pass an instance of the annotation, or use named(...)");
    }

    public static Problem timeoutNotPositive() {
        return invalid("the start timeout is not positive.", "pass a positive duration, or do not call startTimeout");
    }

    public static Problem defineMatchesNothing(String owner, String member, NearNames known) {
        return invalid(
                "define was called for " + Names.quote(member) + ", but " + owner
                        + " has no such injected field or parameter." + known.didYouMean(member),
                "correct the name; parameters have names only in records and in classes compiled with javac -parameters");
    }

    public static Problem unresolvedType(String what, String type) {
        return invalid(
                what + " has the type " + type + ", which is not fully known.",
                "use a type with no type variable, such as List<String>");
    }

    public static Problem notConstructible(String type, String what) {
        return invalid(
                type + " is " + what + ", so it cannot be constructed.",
                "bind this type to a concrete class, or define a factory with Def.of");
    }

    public static Problem innerClass(String type) {
        return invalid(
                type + " is an inner class, so it needs an enclosing object.",
                "make the class static, or define a factory with Def.of");
    }

    public static Problem severalConstructors(String type, List<String> constructors) {
        return invalid(
                type + " has several @Inject constructors: " + Names.list(constructors) + ".",
                "keep @Inject on only one constructor");
    }

    public static Problem noConstructor(String type) {
        return invalid(
                type
                        + " has no constructor to use. The container looks for an @Inject constructor, the only public constructor, or a constructor without parameters.",
                "mark the constructor to use with @Inject");
    }

    public static Problem finalField(String field) {
        return invalid(
                field + " is final, so it cannot be injected.", "remove final, or set the field in the constructor");
    }

    public static Problem injectOnComponent(String field) {
        return invalid(
                field + " is a record's component, which only its constructor can set.",
                "remove @Inject from the component; the canonical constructor is injected without the annotation");
    }

    public static Problem nothingToDecorate(String original) {
        return new Problem(
                NOT_FOUND,
                "there is no " + original + " to decorate.",
                "name a definition of this builder or child container, and use that definition's type");
    }

    public static Problem notAPackage(String name) {
        return invalid(
                Names.quote(name) + " is not the name of a package.",
                "write a name such as com.acme.shop, which includes its subpackages");
    }

    public static Problem notAType(String type) {
        return invalid(
                type + " is not a type that an object can have.",
                "give a class, or a generic type with all its arguments");
    }

    public static Problem genericMethod(String method) {
        return invalid(
                method + " has type parameters of its own, so it cannot be injected.", "remove the type parameters");
    }

    public static Problem badCallback(String method, String annotation) {
        return invalid(
                method + " is marked " + annotation + ", but is static or has parameters.",
                "make the method an instance method with no parameters");
    }

    public static Problem providesNothing(String method) {
        return invalid(method + " is marked @Provides, but is void.", "return the object, or use onStart");
    }

    public static Problem providesNeedsObject(String method) {
        return invalid(
                method + " is not static, but provide was given its class.",
                "pass an instance of the class, or make the method static");
    }

    public static Problem notOpened(String member, String module, String packageName, boolean libraryIsNamed) {
        return invalid(
                member + " cannot be reached, because the module " + module + " does not open its package.",
                "add \"opens " + packageName + (libraryIsNamed ? " to io.github.scopedi" : "") + ";\" to the module "
                        + module);
    }

    public static Problem unreadable(String type, Throwable cause) {
        return invalid(
                type + " cannot be read, because a class that it mentions does not load (" + cause + ").",
                "put the missing class on the class path");
    }

    private static Problem invalid(String what, String fix) {
        return new Problem(INVALID, what, fix);
    }
}
