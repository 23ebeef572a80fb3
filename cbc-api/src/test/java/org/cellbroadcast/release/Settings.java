package org.cellbroadcast.release;

import java.util.Collection;
import java.util.Locale;
import java.util.regex.Pattern;
import org.springframework.asm.AnnotationVisitor;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.FieldVisitor;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;

/**
 * Reads from class files the names of the settings under {@code cbc.}. These are the fields of a class with
 * {@code @ConfigurationProperties}, the placeholders in annotations, and the names that code looks up itself.
 */
final class Settings extends ClassVisitor {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{(cbc\\.[\\w.-]+)");
    private static final Pattern LOOK_UP =
            Pattern.compile("org/springframework/.*(Environment|PropertyResolver|Binder)");

    private final Contract contract;
    private String prefix;

    private Settings(Contract contract) {
        super(SpringAsmInfo.ASM_VERSION);
        this.contract = contract;
    }

    static Contract of(Collection<byte[]> classFiles) {
        Contract contract = new Contract();
        classFiles.forEach(file -> new ClassReader(file).accept(new Settings(contract), ClassReader.SKIP_DEBUG));
        return contract;
    }

    /** Spells a setting as a variable of the environment, in which the manual gives it. */
    private void found(String setting) {
        contract.offer(setting.replaceAll("(?<=[a-z0-9])(?=[A-Z])|[.-]", "_").toUpperCase(Locale.ROOT));
    }

    @Override
    public AnnotationVisitor visitAnnotation(String type, boolean visible) {
        if (!type.endsWith("/ConfigurationProperties;")) {
            return new Placeholders();
        }
        return new AnnotationVisitor(api) {
            @Override
            public void visit(String name, Object value) {
                if (value instanceof String text) {
                    prefix = text;
                }
            }
        };
    }

    @Override
    public FieldVisitor visitField(int access, String name, String type, String signature, Object constant) {
        if (prefix != null && (access & Opcodes.ACC_STATIC) == 0) {
            found(prefix + "." + name);
        }
        return new FieldVisitor(api) {
            @Override
            public AnnotationVisitor visitAnnotation(String annotation, boolean visible) {
                return new Placeholders();
            }
        };
    }

    @Override
    public MethodVisitor visitMethod(int access, String name, String type, String signature, String[] exceptions) {
        return new MethodReader();
    }

    private final class Placeholders extends AnnotationVisitor {
        Placeholders() {
            super(SpringAsmInfo.ASM_VERSION);
        }

        @Override
        public void visit(String name, Object value) {
            PLACEHOLDER.matcher(value.toString()).results().forEach(match -> found(match.group(1)));
        }
    }

    /** Metrics have names of the same form, so a constant counts only if a call on Spring's environment follows it. */
    private final class MethodReader extends MethodVisitor {
        private String latestName;

        MethodReader() {
            super(SpringAsmInfo.ASM_VERSION);
        }

        @Override
        public AnnotationVisitor visitParameterAnnotation(int parameter, String type, boolean visible) {
            return new Placeholders();
        }

        @Override
        public void visitLdcInsn(Object constant) {
            if (constant instanceof String text && text.startsWith("cbc.")) {
                latestName = text;
            }
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String name, String type, boolean isInterface) {
            if (latestName != null && LOOK_UP.matcher(owner).matches()) {
                found(latestName);
            }
        }
    }
}
