package io.github.scopedi.internal.wiring;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads the methods of a class file and their bytecode, for questions that reflection cannot answer. Chapter 4 of the
 * JVM specification describes the format.
 */
final class ClassFile {
    /** A field, a method or a constructor. The code is empty if the member has no bytecode. */
    record MemberInfo(int flags, String name, String descriptor, ByteBuffer code) {
        /** Returns the {@link Class#getName() name} of the class or array that a method returns. */
        String returnTypeName() {
            String type = descriptor.substring(descriptor.indexOf(')') + 1).replace('/', '.');
            return type.startsWith("L") ? type.substring(1, type.length() - 1) : type;
        }
    }

    final List<MemberInfo> methods;

    private final DataInputStream in;
    private final Map<Integer, String> utf8Constants = new HashMap<>();

    /**
     * Links constants by their indexes: a Fieldref constant to its NameAndType constant, and a NameAndType constant to
     * the Utf8 constant with the name.
     */
    private final Map<Integer, Integer> nameReferences = new HashMap<>();

    private final Set<Integer> fieldConstants = new HashSet<>();

    private ClassFile(byte[] content) throws IOException {
        in = new DataInputStream(new ByteArrayInputStream(content));
        in.skipNBytes(8); // the magic number and the version
        readConstants();
        in.skipNBytes(6); // the flags, the class and its superclass
        in.skipNBytes(2L * in.readUnsignedShort()); // the interfaces
        readMembers(); // the fields, whose table has the same layout as that of the methods
        methods = readMembers();
    }

    /** Reads the file of a class in the same module as {@code neighbour}. Returns null if the file cannot be read. */
    static @Nullable ClassFile of(String className, Class<?> neighbour) {
        try (InputStream file = neighbour.getResourceAsStream("/" + className.replace('.', '/') + ".class")) {
            return file == null ? null : new ClassFile(file.readAllBytes());
        } catch (IOException e) {
            return null;
        }
    }

    /** Returns the name of the field that a constant refers to, or null if the constant is of another kind. */
    @Nullable
    String fieldName(int constant) {
        return fieldConstants.contains(constant)
                ? utf8Constants.get(nameReferences.get(nameReferences.get(constant)))
                : null;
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
                case 5, 6 -> { // a long or a double, which takes two entries
                    in.skipNBytes(8);
                    index++;
                }
                default -> throw new IOException("an unknown kind of constant");
            }
        }
    }

    private List<MemberInfo> readMembers() throws IOException {
        List<MemberInfo> members = new ArrayList<>();
        for (int count = in.readUnsignedShort(); count > 0; count--) {
            members.add(new MemberInfo(in.readUnsignedShort(), readText(), readText(), readCode()));
        }
        return members;
    }

    /** Reads the attributes of a member, and returns the bytecode among them. */
    private ByteBuffer readCode() throws IOException {
        ByteBuffer code = ByteBuffer.allocate(0);
        for (int attributes = in.readUnsignedShort(); attributes > 0; attributes--) {
            String name = readText();
            ByteBuffer content = ByteBuffer.wrap(in.readNBytes(in.readInt()));
            if (name.equals("Code")) {
                code = content.slice(8, content.getInt(4));
            }
        }
        return code;
    }

    private String readText() throws IOException {
        return utf8Constants.getOrDefault(in.readUnsignedShort(), "");
    }
}
