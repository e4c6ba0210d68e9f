package io.github.scopedi.internal.wiring;

import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads a class file to find the field in which each parameter of a constructor is stored. Reflection cannot tell this,
 * because parameters usually have no names and two of them may have the same type.
 */
final class ConstructorCode {
    private static final int LDC = 0x12;
    private static final int LDC_W = 0x13;
    private static final int ILOAD = 0x15;
    private static final int ALOAD = 0x19;
    private static final int ILOAD_0 = 0x1a;
    private static final int ALOAD_0 = 0x2a;
    private static final int ALOAD_3 = 0x2d;
    private static final int PUTFIELD = 0xb5;
    private static final int INVOKESTATIC = 0xb8;
    private static final int CHECKCAST = 0xc0;

    private final ClassFile file;

    private ConstructorCode(ClassFile file) {
        this.file = file;
    }

    /** Returns the field names by parameter index, or null if the class file cannot be read. */
    static @Nullable Map<Integer, String> fieldsFilledBy(Constructor<?> constructor) {
        Class<?> type = constructor.getDeclaringClass();
        ClassFile file = ClassFile.of(type.getName(), type);
        if (file == null) {
            return null;
        }
        Class<?>[] parameters = constructor.getParameterTypes();
        String descriptor = MethodType.methodType(void.class, parameters).toMethodDescriptorString();
        for (ClassFile.MemberInfo method : file.methods) {
            if (method.name().equals("<init>") && method.descriptor().equals(descriptor)) {
                return new ConstructorCode(file).findFieldStores(method.code(), parameters);
            }
        }
        return Map.of();
    }

    /**
     * Finds each {@code this.field = parameter}, even if the value passes through a cast or a static call such as
     * {@code requireNonNull}.
     */
    private Map<Integer, String> findFieldStores(ByteBuffer code, Class<?>[] parameters) {
        Map<Integer, Integer> bySlot = new HashMap<>();
        for (int i = 0, slot = 1; i < parameters.length; i++) {
            bySlot.put(slot, i);
            slot += parameters[i] == long.class || parameters[i] == double.class ? 2 : 1;
        }
        Map<Integer, String> found = new HashMap<>();
        for (int at = 0; at < code.limit(); at++) {
            int load = byteAt(code, at + 1);
            if (byteAt(code, at) != ALOAD_0 || load < ILOAD || load > ALOAD_3) {
                continue;
            }
            Integer parameter = bySlot.get(load <= ALOAD ? byteAt(code, at + 2) : (load - ILOAD_0) % 4);
            String field = fieldStoredAt(code, at + (load <= ALOAD ? 3 : 2));
            if (parameter != null && field != null) {
                found.putIfAbsent(parameter, field);
            }
        }
        return found;
    }

    /**
     * Returns the name of the field that the instructions at this offset store a value in, or null if they do something
     * else. Constants, static calls and casts before the store are skipped.
     */
    private @Nullable String fieldStoredAt(ByteBuffer code, int at) {
        int constant = (byteAt(code, at + 1) << 8) | byteAt(code, at + 2);
        return switch (byteAt(code, at)) {
            case LDC -> fieldStoredAt(code, at + 2);
            case LDC_W, INVOKESTATIC, CHECKCAST -> fieldStoredAt(code, at + 3);
            case PUTFIELD -> file.fieldName(constant);
            default -> null;
        };
    }

    private static int byteAt(ByteBuffer code, int at) {
        return at < code.limit() ? Byte.toUnsignedInt(code.get(at)) : 0;
    }
}
