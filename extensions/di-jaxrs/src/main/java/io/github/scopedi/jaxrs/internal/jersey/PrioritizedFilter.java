package io.github.scopedi.jaxrs.internal.jersey;

import jakarta.ws.rs.Priorities;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ContainerResponseFilter;
import jakarta.ws.rs.ext.ReaderInterceptor;
import jakarta.ws.rs.ext.ReaderInterceptorContext;
import jakarta.ws.rs.ext.WriterInterceptor;
import jakarta.ws.rs.ext.WriterInterceptorContext;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import javassist.bytecode.AccessFlag;
import javassist.bytecode.AnnotationsAttribute;
import javassist.bytecode.Bytecode;
import javassist.bytecode.ClassFile;
import javassist.bytecode.ConstPool;
import javassist.bytecode.DuplicateMemberException;
import javassist.bytecode.MethodInfo;
import javassist.bytecode.Opcode;
import javassist.bytecode.annotation.IntegerMemberValue;
import org.glassfish.jersey.JerseyPriorities;
import org.jspecify.annotations.Nullable;

/**
 * Gives the proxy of a request-scoped filter or interceptor the priority of its class. Jersey ignores a registered priority
 * below 1, and reads {@code @Priority} from the object's own class instead. A dynamic proxy cannot have an annotation, so
 * each filter gets an empty, annotated subclass of this class. That also keeps apart the filters of one method, which Jersey
 * tells apart by their classes. Jersey calls only the methods of the contracts for which the filter is registered.
 */
abstract class PrioritizedFilter
        implements ContainerRequestFilter, ContainerResponseFilter, ReaderInterceptor, WriterInterceptor {
    private final Object proxy;

    PrioritizedFilter(Object proxy) {
        this.proxy = proxy;
    }

    static Object of(Class<?> type, Object proxy) {
        try {
            return MethodHandles.lookup()
                    .defineHiddenClass(subclass(JerseyPriorities.getPriorityValue(type, Priorities.USER)), true)
                    .lookupClass()
                    .getConstructor(Object.class)
                    .newInstance(proxy);
        } catch (ReflectiveOperationException | IOException | DuplicateMemberException e) {
            throw new IllegalStateException("The proxy class for " + type.getName() + " could not be defined.", e);
        }
    }

    /** Writes the class file with Javassist, which HK2 needs for its own proxies. */
    private static byte[] subclass(int priority) throws IOException, DuplicateMemberException {
        String superclass = PrioritizedFilter.class.getName();
        ClassFile file = new ClassFile(false, superclass + "$Annotated", superclass);
        ConstPool pool = file.getConstPool();

        var annotation = new javassist.bytecode.annotation.Annotation("jakarta.annotation.Priority", pool);
        annotation.addMemberValue("value", new IntegerMemberValue(pool, priority));
        AnnotationsAttribute annotations = new AnnotationsAttribute(pool, AnnotationsAttribute.visibleTag);
        annotations.setAnnotation(annotation);
        file.addAttribute(annotations);

        String signature = "(Ljava/lang/Object;)V";
        Bytecode code = new Bytecode(pool, 2, 2);
        code.addAload(0);
        code.addAload(1);
        code.addInvokespecial(superclass, MethodInfo.nameInit, signature);
        code.addOpcode(Opcode.RETURN);
        MethodInfo constructor = new MethodInfo(pool, MethodInfo.nameInit, signature);
        constructor.setAccessFlags(AccessFlag.PUBLIC);
        constructor.setCodeAttribute(code.toCodeAttribute());
        file.addMethod(constructor);

        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        file.write(new DataOutputStream(bytes));
        return bytes.toByteArray();
    }

    @Override
    public void filter(ContainerRequestContext request) throws IOException {
        ((ContainerRequestFilter) proxy).filter(request);
    }

    @Override
    public void filter(ContainerRequestContext request, ContainerResponseContext response) throws IOException {
        ((ContainerResponseFilter) proxy).filter(request, response);
    }

    @Override
    public @Nullable Object aroundReadFrom(ReaderInterceptorContext context) throws IOException {
        return ((ReaderInterceptor) proxy).aroundReadFrom(context);
    }

    @Override
    public void aroundWriteTo(WriterInterceptorContext context) throws IOException {
        ((WriterInterceptor) proxy).aroundWriteTo(context);
    }
}
