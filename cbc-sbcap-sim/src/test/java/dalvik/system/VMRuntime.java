package dalvik.system;

import java.lang.reflect.Array;

/** Stands in for Android's class, which needs native code. Its parser asks only for arrays. */
public final class VMRuntime {
    public static VMRuntime getRuntime() {
        return new VMRuntime();
    }

    public Object newUnpaddedArray(Class<?> component, int length) {
        return Array.newInstance(component, length);
    }
}
