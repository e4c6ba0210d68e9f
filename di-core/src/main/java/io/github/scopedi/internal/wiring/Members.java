package io.github.scopedi.internal.wiring;

import io.github.scopedi.internal.errors.DefinitionErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.types.Types;
import java.lang.reflect.Executable;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.StringJoiner;

/** Describes constructors, methods and fields in messages, and recognises the accessors of records. */
final class Members {
    private Members() {}

    static String describe(Member member) {
        String owner = Types.name(member.getDeclaringClass());
        if (!(member instanceof Executable executable)) {
            return "the field " + owner + "." + member.getName();
        }
        StringJoiner parameters = new StringJoiner(", ", "(", ")");
        for (Class<?> type : executable.getParameterTypes()) {
            parameters.add(Types.name(type));
        }
        return (member instanceof Method ? owner + "." + member.getName() : owner) + parameters;
    }

    /**
     * Returns whether a member is the accessor of a record component. The compiler copies the component's annotations
     * to the accessor, so callers skip the accessor and read the annotations on the field.
     */
    static boolean isRecordAccessor(Member member) {
        Class<?> declaring = member.getDeclaringClass();
        return declaring.isRecord()
                && Arrays.stream(declaring.getRecordComponents())
                        .anyMatch(component -> component.getAccessor().equals(member));
    }

    static Problem notOpened(Member member) {
        Class<?> declaring = member.getDeclaringClass();
        return DefinitionErrors.notOpened(
                describe(member),
                declaring.getModule().getName(),
                declaring.getPackageName(),
                Members.class.getModule().isNamed());
    }
}
