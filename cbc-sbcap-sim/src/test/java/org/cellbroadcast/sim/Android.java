package org.cellbroadcast.sim;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Executable;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cellbroadcast.area.Position;
import org.cellbroadcast.area.Shape;
import org.cellbroadcast.cbs.Octets;

/**
 * Android's own code, from the jars that the Maven profile {@code shared} fetches. They also hold org.json, XML parsers and
 * JUnit 3, so each has a class loader of its own, in which our stand-ins come first.
 */
final class Android implements AutoCloseable {
    private static final String GEO = "android.telephony.CbGeoUtils$";

    /** Later releases have moved the parser out of the framework. */
    private final URLClassLoader parser = loaderOf("android-10.jar");

    private final URLClassLoader geometry = loaderOf("android-15.jar");

    /** The warning type is that of ETWS, and absent for other messages. */
    record Reading(int identifier, int serial, String language, String text, Integer warningType) {}

    private static URLClassLoader loaderOf(String name) {
        Path jar = Path.of("target/android", name);
        assertThat(jar).as("the jar that mvn -Pshared fetches").isRegularFile();
        try {
            URL standIns = Android.class.getProtectionDomain().getCodeSource().getLocation();
            return new URLClassLoader(new URL[] {standIns, jar.toUri().toURL()}, ClassLoader.getPlatformClassLoader());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Takes all GSM pages of a message, or its one frame in the UMTS format. */
    Reading read(List<Octets> frames) {
        byte[][] pdus = frames.stream().map(Octets::toArray).toArray(byte[][]::new);
        Object header = make(parser, "com.android.internal.telephony.gsm.SmsCbHeader", (Object) pdus[0]);
        Object message = call(
                load(parser, "com.android.internal.telephony.gsm.GsmSmsCbMessage"),
                "createSmsCbMessage",
                null,
                header,
                make(parser, "android.telephony.SmsCbLocation"),
                pdus);
        Object etws = call(message, "getEtwsWarningInfo");
        return new Reading(
                (int) call(message, "getServiceCategory"),
                (int) call(message, "getSerialNumber"),
                (String) call(message, "getLanguageCode"),
                (String) call(message, "getMessageBody"),
                etws == null ? null : (Integer) call(etws, "getWarningType"));
    }

    /** The languages that a phone can be set to. */
    Set<String> languages() throws IOException {
        try (InputStream in = parser.getResourceAsStream("raw-res/res/values/locale_config.xml")) {
            return Pattern.compile("<item>([a-z]+)-")
                    .matcher(new String(in.readAllBytes(), UTF_8))
                    .results()
                    .map(match -> match.group(1))
                    .collect(toSet());
        }
    }

    boolean contains(Shape shape, Position position) {
        Object fence = shape instanceof Shape.Circle circle
                ? make(geometry, GEO + "Circle", point(circle.centre()), circle.radiusMeters())
                : make(
                        geometry,
                        GEO + "Polygon",
                        ((Shape.Polygon) shape)
                                .shell().stream().map(this::point).toList());
        return (boolean) call(fence, "contains", point(position));
    }

    private Object point(Position position) {
        return make(geometry, GEO + "LatLng", position.lat(), position.lon());
    }

    private static Class<?> load(ClassLoader loader, String name) {
        try {
            return loader.loadClass(name);
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Object make(ClassLoader loader, String name, Object... arguments) {
        try {
            return taking(Arrays.stream(load(loader, name).getConstructors()), arguments)
                    .newInstance(arguments);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The target is a class for a static method. */
    private static Object call(Object target, String name, Object... arguments) {
        Class<?> type = target instanceof Class<?> named ? named : target.getClass();
        try {
            return taking(
                            Arrays.stream(type.getMethods())
                                    .filter(it -> it.getName().equals(name)),
                            arguments)
                    .invoke(target, arguments);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    private static <T extends Executable> T taking(Stream<T> candidates, Object[] arguments) {
        return candidates
                .filter(it -> it.getParameterCount() == arguments.length)
                .findFirst()
                .orElseThrow();
    }

    @Override
    public void close() throws IOException {
        parser.close();
        geometry.close();
    }
}
