package org.cellbroadcast.cap;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.cells.NoGeocodes;
import org.cellbroadcast.sim.Layout;
import org.cellbroadcast.testing.Fuzzing;
import org.cellbroadcast.warning.Findings;

/** A target for Jazzer: a CAP message is read, and translated by a profile that its length picks. */
public final class CapFuzzer {
    private static final Inventory INVENTORY =
            new Inventory(Layout.sample(Plmn.parse("310-410")).cells());
    private static final List<Profile> PROFILES = profiles();

    private CapFuzzer() {}

    public static List<byte[]> seeds() {
        return Fuzzing.files("classpath:cap/*.xml");
    }

    public static void fuzzerTestOneInput(byte[] input) {
        isTaken(input);
    }

    public static boolean isTaken(byte[] input) {
        return Fuzzing.isTaken(() -> {
            Alert alert = Alert.of(Xml.parse(input, null));
            if (alert.isHousekeeping() || alert.type() == Alert.Type.CANCEL) {
                return;
            }
            Profile profile = PROFILES.get(input.length % PROFILES.size());
            Areas areas = new Areas(alert, profile.areaRules(), INVENTORY, new NoGeocodes());
            new Translator(alert, profile, areas, false, Instant.EPOCH, new Findings()).translate(true);
        });
    }

    private static List<Profile> profiles() {
        try {
            Profiles all = new Profiles(new CapSettings("generic", null, null, "cbc"));
            return all.names().stream().map(all::named).toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
