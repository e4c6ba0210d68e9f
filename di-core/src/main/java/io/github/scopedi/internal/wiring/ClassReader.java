package io.github.scopedi.internal.wiring;

import io.github.scopedi.Initializer;
import io.github.scopedi.internal.errors.DefinitionErrors;
import io.github.scopedi.internal.errors.WarningTexts;
import jakarta.inject.Inject;
import java.lang.annotation.Annotation;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the constructor, the injected members and the lifecycle callbacks of one class, by the rules of jakarta.inject.
 * Each reader produces one {@link Recipe}.
 */
final class ClassReader {
    private final Class<?> type;
    private final List<Class<?>> supertypes;
    private final Diagnostics diagnostics = new Diagnostics();
    private final PropertyAnnotations properties = new PropertyAnnotations();
    private final List<InjectionSite> members = new ArrayList<>();
    private final List<InjectionSite> postConstruct = new ArrayList<>(0);
    private final List<InjectionSite> preDestroy = new ArrayList<>(0);

    /**
     * Whether the container constructs the object. In that case no other framework will act on the object's
     * annotations, so the reader warns about those that the container ignores.
     */
    private boolean constructs;

    ClassReader(Class<?> type) {
        this.type = type;
        this.supertypes = Hierarchy.all(type);
    }

    /** Reads how to construct, inject, start and stop an object. */
    Recipe readAll(boolean publicFields) {
        boolean kotlin = AnnotationKind.KOTLIN.isOn(type);
        Field instance = kotlin ? KotlinClass.instanceOf(type) : null;
        if (instance == null) {
            return readWith(Constructors.choose(type, diagnostics), publicFields);
        }
        constructs = true;
        // The properties of a Kotlin object are static fields.
        readFields(type, true, false);
        readSupertypes(publicFields);
        return recipe(InjectionSite.reading(instance, diagnostics));
    }

    /**
     * Works like {@link #readAll} for a constructor that is already chosen. The constructor is null if no constructor
     * could be chosen.
     */
    Recipe readWith(@Nullable Constructor<?> constructor, boolean publicFields) {
        constructs = true;
        readSupertypes(publicFields);
        return recipe(
                constructor == null
                        ? null
                        : new InjectionSite(constructor, type, properties.ofParameters(constructor), diagnostics));
    }

    /** Reads how to inject, start and stop an object that exists already. */
    Recipe readMembers(boolean publicFields) {
        readSupertypes(publicFields);
        return recipe(null);
    }

    /** Reads only how to start and stop an object. */
    Recipe readCallbacks() {
        for (Class<?> declaring : supertypes) {
            for (Method method : methodsInEffect(declaring)) {
                readCallbacks(method);
            }
        }
        return recipe(null);
    }

    /** Reads the static members that the class itself declares. */
    Recipe readStatics() {
        readFields(type, true, false);
        for (Method method : Hierarchy.annotatedMethods(type, type)) {
            readMethod(method, true);
        }
        return recipe(null);
    }

    private Recipe recipe(@Nullable InjectionSite creator) {
        if (!postConstruct.isEmpty() && Initializer.class.isAssignableFrom(type)) {
            // The container calls init() through Initializer, so init() must not also run as a @PostConstruct method.
            postConstruct.removeIf(method -> method.isPublicAndNamed("init"));
        }
        Recipe recipe = new Recipe(creator, members, postConstruct, preDestroy, diagnostics);
        if (constructs) {
            properties.warnOfUnused(recipe.points(), diagnostics);
        }
        return recipe;
    }

    private void readSupertypes(boolean publicFields) {
        for (Class<?> declaring : supertypes) {
            if (constructs) {
                Annotation[] annotations = declaring.getDeclaredAnnotations();
                diagnostics.warnOfForeign(annotations, declaring, false);
                diagnostics.warnOfAccessRule(annotations, declaring, supertypes);
            }
            if (!declaring.isInterface()) {
                readFields(declaring, false, publicFields);
            }
            for (Method method : methodsInEffect(declaring)) {
                readMethod(method, false);
                readCallbacks(method);
            }
        }
    }

    /** Returns the annotated methods of one supertype that the class does not override. */
    private List<Method> methodsInEffect(Class<?> declaring) {
        List<Method> methods = Hierarchy.annotatedMethods(declaring, type);
        if (declaring != type && !methods.isEmpty()) {
            methods.removeIf(method -> Hierarchy.isOverridden(method, supertypes, any -> true));
        }
        return methods;
    }

    private void readFields(Class<?> declaring, boolean statics, boolean publicFields) {
        for (Field field : properties.read(declaring, statics)) {
            Annotation[] annotations = field.getDeclaredAnnotations();
            Annotation inject = AnnotationKind.INJECT.among(annotations);
            if (inject != null ? isSettable(field, inject) : publicFields && isPlainPublicField(field)) {
                members.add(new InjectionSite(field, type, List.<Annotation[]>of(properties.of(field)), diagnostics));
            }
            warnOfForeign(field, annotations, inject != null);
        }
    }

    /**
     * Returns whether a field with {@code @Inject} can be set, and reports the field otherwise. Only Guice's annotation
     * allows a final instance field, because Guice sets such fields too.
     */
    private boolean isSettable(Field field, Annotation inject) {
        if (!Modifier.isFinal(field.getModifiers())) {
            return true;
        }
        boolean standard = field.isAnnotationPresent(Inject.class);
        if (type.isRecord() && !Modifier.isStatic(field.getModifiers())) {
            diagnostics.misuse(DefinitionErrors.injectOnComponent(Members.describe(field)), standard);
        } else if (!standard && !Modifier.isStatic(field.getModifiers()) && Annotations.isGuiceInject(inject)) {
            return true;
        } else {
            diagnostics.misuse(DefinitionErrors.finalField(Members.describe(field)), standard);
        }
        return false;
    }

    /**
     * Returns whether {@code withPublicFields()} injects a field. A field with another library's annotation is left for
     * that library to fill.
     */
    private static boolean isPlainPublicField(Field field) {
        for (Annotation annotation : field.getAnnotations()) {
            if (!Annotations.isNullable(annotation) && !Annotations.selectsDependency(annotation)) {
                return false;
            }
        }
        return Modifier.isPublic(field.getModifiers()) && !Modifier.isFinal(field.getModifiers());
    }

    private void readMethod(Method method, boolean statics) {
        Annotation[] annotations = method.getDeclaredAnnotations();
        boolean marked = AnnotationKind.INJECT.among(annotations) != null;
        warnOfForeign(method, annotations, marked);
        if (!marked || Modifier.isStatic(method.getModifiers()) != statics || Members.isRecordAccessor(method)) {
            return;
        }
        if (method.isDefault()) {
            diagnostics.warnings.add(WarningTexts.injectOnDefaultMethod(Members.describe(method)));
        } else if (method.getTypeParameters().length > 0) {
            diagnostics.misuse(
                    DefinitionErrors.genericMethod(Members.describe(method)), method.isAnnotationPresent(Inject.class));
        } else if (method.getParameterCount() == 1) {
            members.add(
                    new InjectionSite(method, type, List.<Annotation[]>of(properties.ofSetter(method)), diagnostics));
        } else {
            members.add(new InjectionSite(method, type, diagnostics));
            Annotation qualifier = Annotations.qualifierAmong(annotations);
            if (qualifier != null) {
                diagnostics.warnings.add(
                        WarningTexts.appliesToNoInjectionPoint(Members.describe(method), Annotations.label(qualifier)));
            }
        }
    }

    private void warnOfForeign(Member member, Annotation[] annotations, boolean injected) {
        if (constructs && annotations.length > 0 && !Members.isRecordAccessor(member)) {
            diagnostics.warnOfForeign(annotations, member, injected);
            diagnostics.warnOfAccessRule(annotations, member, supertypes);
        }
    }

    private void readCallbacks(Method method) {
        readCallback(method, AnnotationKind.POST_CONSTRUCT, postConstruct);
        readCallback(method, AnnotationKind.PRE_DESTROY, preDestroy);
    }

    private void readCallback(Method method, AnnotationKind kind, List<InjectionSite> callbacks) {
        Annotation annotation = kind.among(method.getDeclaredAnnotations());
        if (annotation == null) {
            return;
        }
        if (method.getParameterCount() > 0 || Modifier.isStatic(method.getModifiers())) {
            diagnostics.misuse(
                    DefinitionErrors.badCallback(Members.describe(method), Annotations.label(annotation)),
                    !method.isDefault());
        } else {
            callbacks.add(new InjectionSite(method, type, diagnostics));
        }
    }
}
