package io.github.scopedi.internal.wiring;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads a class file to find the field in which each parameter of a constructor is stored. Reflection cannot tell this,
 * because parameters usually have no names and two of them may have the same type. Chapter 4 of the JVM specification
 * describes the format.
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

    private final DataInputStream in;
    private final Map<Integer, String> utf8Constants = new HashMap<>();

    /** Maps the index of a Fieldref constant to that of its NameAndType constant, and that index to the name's. */
    private final Map<Integer, Integer> nameReferences = new HashMap<>();

    private final Set<Integer> fieldConstants = new HashSet<>();

    private ConstructorCode(byte[] classFile) {
        this.in = new DataInputStream(new ByteArrayInputStream(classFile));
    }

    /** Returns the field names by parameter index, or null if the class file cannot be read. */
    static @Nullable Map<Integer, String> fieldsFilledBy(Constructor<?> constructor) {
        Class<?> type = constructor.getDeclaringClass();
        try (InputStream file = type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
            return file == null ? null : new ConstructorCode(file.readAllBytes()).read(constructor.getParameterTypes());
        } catch (IOException e) {
            return null;
        }
    }

    private Map<Integer, String> read(Class<?>[] parameters) throws IOException {
        in.skipNBytes(8); // the magic number and the version
        readConstants();
        in.skipNBytes(6); // the flags, the class and its superclass
        in.skipNBytes(2L * in.readUnsignedShort()); // the interfaces
        String wanted = "<init>" + MethodType.methodType(void.class, parameters).toMethodDescriptorString();
        // The first call only skips the table of fields, which has the same layout as the table of methods.
        readCode(wanted);
        return findFieldStores(readCode(wanted), parameters);
    }

    private void readConstants() throws IOException {
        for (int count = in.readUnsignedShort(), index = 1; index < count; index++) {
            switch (in.readUnsignedByte()) {
                case 1 -> utf8Constants.put(index, in.readUTF());
                case 9 -> { // a field
                    fieldConstants.add(index);
                    nameReferences.put(index, in.readInt() & 0xffff);
                }
                case 12 -> nameReferences.put(index, in.readInt() >>> 16); // a name and a type
                case 7, 8, 16, 19, 20 -> in.skipNBytes(2);
                case 15 -> in.skipNBytes(3);
                case 3, 4, 10, 11, 17, 18 -> in.skipNBytes(4);
                case 5, 6 -> { // a long or a double, which counts twice
                    in.skipNBytes(8);
                    index++;
                }
                default -> throw new IOException("an unknown kind of constant");
            }
        }
    }

    /**
     * Reads a table of fields or methods, and returns the bytecode of the member with this name and descriptor. The
     * result is empty if the table has no such member.
     */
    private byte[] readCode(String wanted) throws IOException {
        byte[] code = {};
        for (int members = in.readUnsignedShort(); members > 0; members--) {
            in.skipNBytes(2); // the flags
            String member = readText() + readText();
            for (int attributes = in.readUnsignedShort(); attributes > 0; attributes--) {
                String name = readText();
                byte[] content = in.readNBytes(in.readInt());
                if (member.equals(wanted) && name.equals("Code")) {
                    code = Arrays.copyOfRange(
                            content, 8, 8 + ByteBuffer.wrap(content).getInt(4));
                }
            }
        }
        return code;
    }

    private String readText() throws IOException {
        return utf8Constants.getOrDefault(in.readUnsignedShort(), "");
    }

    /**
     * Finds each {@code this.field = parameter}, even if the value passes through a cast or a static call such as
     * {@code requireNonNull}.
     */
    private Map<Integer, String> findFieldStores(byte[] code, Class<?>[] parameters) {
        Map<Integer, Integer> bySlot = new HashMap<>();
        for (int i = 0, slot = 1; i < parameters.length; i++) {
            bySlot.put(slot, i);
            slot += parameters[i] == long.class || parameters[i] == double.class ? 2 : 1;
        }
        Map<Integer, String> found = new HashMap<>();
        for (int at = 0; at < code.length; at++) {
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

    private @Nullable String fieldStoredAt(byte[] code, int at) {
        int constant = (byteAt(code, at + 1) << 8) | byteAt(code, at + 2);
        return switch (byteAt(code, at)) {
            case LDC -> fieldStoredAt(code, at + 2);
            case LDC_W, INVOKESTATIC, CHECKCAST -> fieldStoredAt(code, at + 3);
            case PUTFIELD ->
                fieldConstants.contains(constant)
                        ? utf8Constants.get(nameReferences.get(nameReferences.get(constant)))
                        : null;
            default -> null;
        };
    }

    private static int byteAt(byte[] code, int at) {
        return at < code.length ? Byte.toUnsignedInt(code[at]) : 0;
    }
}
