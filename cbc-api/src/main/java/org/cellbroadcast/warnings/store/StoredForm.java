package org.cellbroadcast.warnings.store;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.netty.buffer.ByteBufInputStream;
import io.netty.buffer.Unpooled;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Position;
import org.cellbroadcast.area.Route;
import org.cellbroadcast.area.Shape;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.area.WholeNetwork;
import org.cellbroadcast.delivery.Delivery;
import org.cellbroadcast.delivery.DeliveryState;
import org.cellbroadcast.delivery.Extent;
import org.cellbroadcast.delivery.Status;
import org.cellbroadcast.warning.Catchment;
import org.cellbroadcast.warnings.CancelRequest;
import org.jspecify.annotations.Nullable;

/**
 * The octets in which sets of cells are stored: a format number, then the value in {@link DataOutput}'s encodings. A set
 * is its size and the gaps between its sorted keys as base-128 numbers, which takes one or two octets a cell.
 *
 * <p>What a release has written, every later one must read. A change takes a new format number.
 */
public final class StoredForm {
    private static final int FORMAT = 1;

    private interface Writing {
        void to(DataOutput out) throws IOException;
    }

    private interface Reading<T> {
        T from(ByteBufInputStream in) throws IOException;
    }

    private StoredForm() {}

    static byte[] of(Extent extent) {
        return write(out -> {
            Map<Route, TargetSet> routes = extent.reach().byRoute();
            out.writeInt(routes.size());
            for (Map.Entry<Route, TargetSet> group : routes.entrySet()) {
                TrackingArea area = group.getKey().trackingArea();
                out.writeLong(area == null ? 0 : area.key());
                text(out, group.getKey().pool());
                set(out, group.getValue());
            }
            set(out, extent.holes());
            names(out, extent.barredPools());
        });
    }

    static Extent extent(byte[] stored) {
        return read(stored, in -> {
            Map<Route, TargetSet> routes = new HashMap<>();
            for (int left = in.readInt(); left > 0; left--) {
                long area = in.readLong();
                routes.put(new Route(area == 0 ? null : new TrackingArea(area), text(in)), set(in));
            }
            Footprint reach = Footprint.of(routes);
            TargetSet wanted = reach.targets().minus(set(in));
            return new Extent(reach, wanted, Set.copyOf(list(in, DataInput::readUTF)));
        });
    }

    public static byte[] of(Catchment catchment) {
        return write(out -> {
            areas(out, catchment.areas());
            areas(out, catchment.cancelled());
            names(out, catchment.barredPools());
        });
    }

    static Catchment catchment(byte[] stored) {
        return read(
                stored,
                in -> new Catchment(
                        list(in, StoredForm::area),
                        list(in, StoredForm::area),
                        Set.copyOf(list(in, DataInput::readUTF))));
    }

    /** Each part has an area. */
    static byte[] of(List<CancelRequest.Part> parts) {
        return write(out -> {
            out.writeInt(parts.size());
            for (CancelRequest.Part part : parts) {
                areas(out, List.of(requireNonNull(part.area())));
                names(out, Set.copyOf(part.languages()));
            }
        });
    }

    static List<CancelRequest.Part> parts(byte[] stored) {
        return read(
                stored,
                in -> list(
                        in,
                        part -> new CancelRequest.Part(
                                list(part, StoredForm::area).get(0), list(part, DataInput::readUTF))));
    }

    private static void areas(DataOutput out, List<Area> areas) throws IOException {
        out.writeInt(areas.size());
        for (Area area : areas) {
            set(out, area.targets());
            out.writeInt(area.shapes().size());
            for (Shape shape : area.shapes()) {
                out.writeBoolean(shape instanceof Shape.Circle);
                if (shape instanceof Shape.Circle circle) {
                    positions(out, List.of(circle.centre()));
                    out.writeDouble(circle.radiusMeters());
                } else if (shape instanceof Shape.Polygon polygon) {
                    positions(out, polygon.shell());
                    out.writeInt(polygon.holes().size());
                    for (List<Position> hole : polygon.holes()) {
                        positions(out, hole);
                    }
                }
            }
        }
    }

    private static Area area(ByteBufInputStream in) throws IOException {
        return new Area(
                set(in),
                list(
                        in,
                        shape -> shape.readBoolean()
                                ? new Shape.Circle(positions(shape).get(0), shape.readDouble())
                                : new Shape.Polygon(positions(shape), list(shape, StoredForm::positions))));
    }

    private static void positions(DataOutput out, List<Position> positions) throws IOException {
        out.writeInt(positions.size());
        for (Position position : positions) {
            out.writeDouble(position.lat());
            out.writeDouble(position.lon());
        }
    }

    private static List<Position> positions(ByteBufInputStream in) throws IOException {
        return list(in, point -> new Position(point.readDouble(), point.readDouble()));
    }

    private static void names(DataOutput out, Set<String> names) throws IOException {
        out.writeInt(names.size());
        for (String name : new TreeSet<>(names)) {
            out.writeUTF(name);
        }
    }

    private static <T> List<T> list(ByteBufInputStream in, Reading<T> item) throws IOException {
        List<T> items = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            items.add(item.from(in));
        }
        return items;
    }

    public static byte[] of(Delivery delivery) {
        return write(out -> {
            out.writeInt(delivery.revision());
            out.writeBoolean(delivery.running());
            out.writeBoolean(delivery.ended());
            out.writeBoolean(delivery.finished());
            set(out, delivery.replaced());
            out.writeInt(delivery.pools().size());
            for (Delivery.InPool pool : delivery.pools()) {
                out.writeUTF(pool.pool());
                text(out, pool.remark());
                out.writeInt(pool.targets().size());
                for (Map.Entry<Status, TargetSet> group : pool.targets().entrySet()) {
                    Status status = group.getKey();
                    out.writeUTF(status.state().name());
                    text(out, status.cause());
                    out.writeLong(status.since().getEpochSecond());
                    out.writeInt(requireNonNullElse(status.broadcasts(), -1));
                    set(out, group.getValue());
                }
            }
        });
    }

    public static Delivery delivery(UUID broadcast, byte[] stored) {
        return read(
                stored,
                in -> new Delivery(
                        broadcast,
                        in.readInt(),
                        in.readBoolean(),
                        in.readBoolean(),
                        in.readBoolean(),
                        set(in),
                        pools(in)));
    }

    private static List<Delivery.InPool> pools(ByteBufInputStream in) throws IOException {
        List<Delivery.InPool> pools = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            String name = in.readUTF();
            String remark = text(in);
            Map<Status, TargetSet> targets = new LinkedHashMap<>();
            for (int groups = in.readInt(); groups > 0; groups--) {
                DeliveryState state = DeliveryState.valueOf(in.readUTF());
                String cause = text(in);
                Instant since = Instant.ofEpochSecond(in.readLong());
                int broadcasts = in.readInt();
                targets.put(new Status(state, cause, since, broadcasts < 0 ? null : broadcasts), set(in));
            }
            pools.add(new Delivery.InPool(name, remark, targets));
        }
        return pools;
    }

    private static void set(DataOutput out, TargetSet set) throws IOException {
        out.writeInt(set.size());
        byte[] chunk = new byte[Math.min(4096, 10 * set.size())];
        int filled = 0;
        for (int i = 0; i < set.size(); i++) {
            if (filled + 10 > chunk.length) {
                out.write(chunk, 0, filled);
                filled = 0;
            }
            long gap = set.keyAt(i) - (i == 0 ? 0 : set.keyAt(i - 1));
            for (; gap >= 0x80; gap >>>= 7) {
                chunk[filled++] = (byte) (gap | 0x80);
            }
            chunk[filled++] = (byte) gap;
        }
        out.write(chunk, 0, filled);
    }

    private static TargetSet set(ByteBufInputStream in) throws IOException {
        int size = in.readInt();
        // Each key takes an octet at least, so a damaged size cannot claim the whole heap.
        if (size < 0 || size > in.available()) {
            throw new IOException("a set cannot have " + size + " members");
        }
        long[] keys = new long[size];
        long key = 0;
        for (int i = 0; i < keys.length; i++) {
            int octet = 0x80;
            for (int shift = 0; octet >= 0x80; shift += 7) {
                octet = in.readUnsignedByte();
                key += (octet & 0x7FL) << shift;
            }
            // Any larger key would be taken for the whole network.
            if (key < 0 || key > WholeNetwork.KEY || (i > 0 && key <= keys[i - 1])) {
                throw new IOException("a set holds the key " + key + ", which is out of order or stands for nothing");
            }
            keys[i] = key;
        }
        return TargetSet.adopting(keys);
    }

    private static void text(DataOutput out, @Nullable String text) throws IOException {
        out.writeUTF(requireNonNullElse(text, ""));
    }

    private static @Nullable String text(ByteBufInputStream in) throws IOException {
        String text = in.readUTF();
        return text.isEmpty() ? null : text;
    }

    private static byte[] write(Writing writing) {
        ByteArrayOutputStream octets = new ByteArrayOutputStream();
        try (DataOutputStream out = new DataOutputStream(octets)) {
            out.writeByte(FORMAT);
            writing.to(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return octets.toByteArray();
    }

    private static <T> T read(byte[] stored, Reading<T> reading) {
        if (stored.length > 0 && stored[0] != FORMAT) {
            throw new IllegalStateException("the database holds format " + stored[0] + ", which a later release wrote");
        }
        try {
            return reading.from(new ByteBufInputStream(Unpooled.wrappedBuffer(stored, 1, stored.length - 1)));
        } catch (IOException | IllegalArgumentException | IndexOutOfBoundsException | DateTimeException e) {
            throw new IllegalStateException("a stored value is damaged: " + e.getMessage(), e);
        }
    }
}
