package io.github.scopedi.internal.define;

import io.github.scopedi.Container;
import io.github.scopedi.Decorator;
import io.github.scopedi.Factory;
import io.github.scopedi.Ref;
import io.github.scopedi.internal.types.Types;
import io.github.scopedi.internal.wiring.AssistedMethod;
import io.github.scopedi.internal.wiring.FactoryMethod;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where the object of a definition comes from. */
public sealed interface Origin {
    /** Returns what messages call this kind of definition. */
    String kind();

    /** Returns the class of the application's code or object behind it. */
    Class<?> givenClass();

    /** Returns whether the container itself calls the constructor of {@link #givenClass}. */
    default boolean constructs() {
        return this instanceof Wired || this instanceof Product;
    }

    record Lambda(Factory<?> factory) implements Origin {
        @Override
        public String kind() {
            return "lambda";
        }

        @Override
        public Class<?> givenClass() {
            return factory.getClass();
        }
    }

    record Value(Object object) implements Origin {
        @Override
        public String kind() {
            return "value";
        }

        @Override
        public Class<?> givenClass() {
            return object.getClass();
        }
    }

    record Component(Object object) implements Origin {
        @Override
        public String kind() {
            return "component";
        }

        @Override
        public Class<?> givenClass() {
            return object.getClass();
        }
    }

    record Wired(Class<?> givenClass) implements Origin {
        @Override
        public String kind() {
            return "wired";
        }
    }

    /** A {@code @Provides} method of {@code holder}, or a registry's factory if that is null. */
    record Method(FactoryMethod method, @Nullable Object holder) implements Origin {
        @Override
        public String kind() {
            return "method";
        }

        @Override
        public Class<?> givenClass() {
            return method.declaringClass();
        }
    }

    /** The implementation of a factory interface. */
    record Assisted(Class<?> givenClass, List<Class<?>> implementations) implements Origin {
        @Override
        public String kind() {
            return "assisted";
        }
    }

    /** What one method of an assisted factory makes. No lookup finds it. */
    record Product(AssistedMethod method) implements Origin {
        @Override
        public String kind() {
            return "product";
        }

        @Override
        public Class<?> givenClass() {
            return Types.raw(method.product());
        }
    }

    /** What a decorator makes of another definition's object. A lookup finds it by way of that definition. */
    record Wrapper(Decorator<Object> decorator) implements Origin {
        @Override
        public String kind() {
            return "decorator";
        }

        @Override
        public Class<?> givenClass() {
            return decorator.getClass();
        }
    }

    /** A request's hold on the container of a lazy scope. No lookup finds it. */
    record Finder(int level, String scope, Factory<Container> finder) implements Origin {
        @Override
        public String kind() {
            return "finder";
        }

        @Override
        public Class<?> givenClass() {
            return finder.getClass();
        }
    }

    record Supplied(Class<?> givenClass) implements Origin {
        @Override
        public String kind() {
            return "supplied";
        }
    }

    record Alias(Ref<?> target) implements Origin {
        @Override
        public String kind() {
            return "alias";
        }

        @Override
        public Class<?> givenClass() {
            return target.getClass();
        }
    }

    /** The static members of a class. They are checked and filled like an object's, but there is no object. */
    record Statics(Class<?> givenClass) implements Origin {
        @Override
        public String kind() {
            return "static";
        }
    }
}
