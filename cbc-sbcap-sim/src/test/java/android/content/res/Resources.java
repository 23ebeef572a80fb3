package android.content.res;

/** Stands in for Android's class, which needs native code. Its parser asks only for national shift tables, and gets none. */
public final class Resources {
    public static Resources getSystem() {
        return new Resources();
    }

    public int[] getIntArray(int id) {
        return new int[0];
    }
}
