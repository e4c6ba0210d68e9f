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
                        key + " is already defined by an ancestor of this child.",
                        "give the child's definition another name or qualifier")
                : new Problem(
                        DUPLICATE,
                        key + " is defined twice.",
                        "remove or rename one, or replace it on purpose with override or lastWins()");
    }

    public static Problem nothingToOverride(String original) {
        return new Problem(
                NOT_FOUND,
                "there is no " + original + " to override.",
                "name a definition of this builder or child, or use add for a new one");
    }

    public static Problem overrideMisses(String replacement, String key) {
        return invalid(
                "the override " + replacement + " replaces nothing, though it fits " + key + ", which would stay.",
                "give it that key with as(...), or a name of its own if both are meant to exist");
    }

    public static Problem hookNeverRuns(String definition, String kind) {
        return invalid(
                definition + " has a hook, but " + kind + " definitions are never started or closed.",
                "remove the hook, or use Def.component for a ready-made object that the container should run");
    }

    public static Problem contradiction(String definition, String one, String other) {
        return invalid(definition + " cannot have both " + one + " and " + other + ".", "remove one of the two");
    }

    public static Problem modifierDoesNotApply(String definition, String kind, String modifier) {
        return invalid(
                definition + " has " + modifier + ", which does not apply to " + kind + " definitions.",
                "remove it, or define the object another way");
    }

    public static Problem narrowComponent(String definition, String scope) {
        return invalid(
                definition + " is one ready-made object, so it cannot be in the " + scope + " scope.",
                "remove in(...), or use Def.of or Def.wired to make one for each container");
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
                "use one of those, or list the scope in Container.builder(...)");
    }

    public static Problem noSecondScope(String definition) {
        return invalid(
                definition + " is supplied to the second scope by default, but there is only one.",
                "name its scope with in(...)");
    }

    public static Problem repeatedScope(String scope) {
        return invalid("the scope " + Names.quote(scope) + " is listed twice.", "list each scope once, widest first");
    }

    public static Problem unknownScopeAnnotation(String owner, String annotation) {
        return invalid(
                owner + " has the scope annotation @" + annotation + ", which stands for no scope here.",
                "call scopeAnnotation(" + annotation + ".class, scope), or give the definition in(...)");
    }

    public static Problem notAQualifier(String annotation) {
        return invalid(
                "@" + annotation + " is not a qualifier that an injection point can show.",
                "mark it with @Qualifier and @Retention(RUNTIME)");
    }

    public static Problem qualifierHasMembers(String annotation) {
        return invalid(
                "the qualifier @" + annotation + " has members, so its class does not say which is meant.",
                "pass an instance of the annotation, or use named(...)");
    }

    public static Problem timeoutNotPositive() {
        return invalid("the start timeout is not positive.", "give a positive duration, or set none");
    }

    public static Problem defineMatchesNothing(String owner, String member, NearNames known) {
        return invalid(
                "define names " + Names.quote(member) + ", but " + owner + " has no such injected field or parameter."
                        + known.didYouMean(member),
                "correct the name; parameters have names only in records and under javac -parameters");
    }

    public static Problem unresolvedType(String what, String type) {
        return invalid(
                what + " has the type " + type + ", which is not fully known.",
                "use a type with no type variable, such as List<String>");
    }

    public static Problem notConstructible(String type, String what) {
        return invalid(
                type + " is " + what + ", so it cannot be constructed.",
                "wire a concrete class and bind this type to it, or use Def.of");
    }

    public static Problem innerClass(String type) {
        return invalid(type + " is an inner class, so it needs an enclosing object.", "make it static, or use Def.of");
    }

    public static Problem severalConstructors(String type, List<String> constructors) {
        return invalid(
                type + " has several @Inject constructors: " + Names.list(constructors) + ".", "keep @Inject on one");
    }

    public static Problem noConstructor(String type) {
        return invalid(
                type + " has no @Inject constructor, no single public one and none without parameters.",
                "mark the constructor to use with @Inject");
    }

    public static Problem finalField(String field) {
        return invalid(field + " is final, so it cannot be injected.", "remove final, or set it in the constructor");
    }

    public static Problem injectOnComponent(String field) {
        return invalid(
                field + " is a record's component, which only its constructor can set.",
                "remove @Inject from the component; the canonical constructor is injected without it");
    }

    public static Problem nothingToDecorate(String original) {
        return new Problem(
                NOT_FOUND,
                "there is no " + original + " to decorate.",
                "name a definition of this builder or child, with the type that it has");
    }

    public static Problem notAPackage(String name) {
        return invalid(
                Names.quote(name) + " is not the name of a package.",
                "write it as in com.acme.shop; the packages below it count too");
    }

    public static Problem notAType(String type) {
        return invalid(
                type + " is not a type that an object can have.",
                "give a class, or a generic type with all its arguments");
    }

    public static Problem genericMethod(String method) {
        return invalid(method + " has type parameters of its own, so it cannot be injected.", "remove them");
    }

    public static Problem badCallback(String method, String annotation) {
        return invalid(
                method + " is marked " + annotation + ", but is static or has parameters.",
                "make it an instance method with no parameters");
    }

    public static Problem providesNothing(String method) {
        return invalid(method + " is marked @Provides, but is void.", "return the object, or use onStart");
    }

    public static Problem providesNeedsObject(String method) {
        return invalid(
                method + " is not static, but provide was given its class.", "pass an object, or make it static");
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
