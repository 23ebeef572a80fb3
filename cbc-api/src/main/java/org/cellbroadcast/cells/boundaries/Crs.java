package org.cellbroadcast.cells.boundaries;

import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/**
 * Accepts the coordinate reference systems whose degrees lie within about 2 m of WGS 84, and refuses any other by its
 * name. The datums are listed one by one, because some on the same ellipsoid, such as GGRS87, lie 300 m away.
 */
public final class Crs {
    /** Geographic systems in two and three dimensions, and those with a height beside them. */
    private static final Set<String> EPSG_CODES = Set.of(("4326 4979 9518 9705 9707 9055 9056 9057 9755"
                    // The International Terrestrial Reference Frame
                    + " 8997 8998 8999 9000 9990"
                    // Europe
                    + " 4258 4937 9059 9067 9069 4171 9777 9782 4619 4173 4180 4661 4669 4670 6706 4761 4765 4151 9702"
                    + " 4659 5324 8086 4081 5013 5252 7798 8685 4023 4747 4624 4627 4470 5489"
                    // The Americas
                    + " 4269 5498 4152 4759 6318 6319 6349 4617 4140 8237 8246 8252 8255 4483 6365 4674 4989 4170"
                    + " 4686 4189 5340 5373 5360 5365"
                    // Africa, Asia and Oceania
                    + " 4148 4612 6668 6697 4737 3824 4490 4755 4757 4283 4939 7844 7843 4167 4959 4749 4687 5546")
            .split(" "));

    /** The same datums as EPSG and Esri name them, in lower case and without punctuation. */
    private static final Pattern DATUMS = Pattern.compile("(gcs|d)?("
            + "(wgs|worldgeodeticsystem)(19)?84|crs8[34]|itrf\\d|internationalterrestrialreferenceframe"
            + "|etr[sf]\\d|europeanterrestrialreference|rgf(19)?93|reseaugeodesiquefrancais1993|sweref99|irenet95"
            + "|est97|estonia1997|lks(19)?9[24]|latvia1992|lithuania1994|igm(19)?95|rdn2008|htrs96|slovenia1996"
            + "|chtr[sf]95|swisstrf1995|isn(19)?93|isn20(04|16)|regcan95|ptra08|turef|bgs2005|srbetrs89|moldref99"
            + "|gr96|greenland1996|rgfg(19)?95|rgr(19)?92|rgm(20)?04|rgaf09"
            + "|(nad|northamerican(datum)?)(19)?83|mexicoitrf|mexicandatumof1993|sirgas|magna|regven|posgar2007|peru96|cr05"
            + "|hartebeesthoek(19)?94|jgd20|japanesegeodeticdatum20|korea2000|kgd2002|twd(19)?97|cgcs2000|china2000"
            + "|dgn(19)?95|svy21|gda(19)?94|gda2020|geocentricdatumofaustralia|nzgd2000|newzealandgeodeticdatum2000"
            + "|rgnc(19)?9193|rgpf|png94).*");

    private static final Pattern EPSG =
            Pattern.compile("(?i)(?:^|epsg(?:\\.xml|\\.io)?\\W+(?:[\\d.]+[:/](?=\\d{4}))?)(\\d{4,6})(?!\\w)");
    private static final Pattern WKT = Pattern.compile("(?s)[A-Za-z_]+\\s*[\\[(]\\s*\"([^\"]*)\".*");
    private static final Pattern NOT_GEOGRAPHIC =
            Pattern.compile("(?i)\\b(PROJCS|PROJCRS|PROJECTEDCRS|GEOCCS|DERIVINGCONVERSION)\\s*[\\[(]");
    private static final Pattern DATUM = Pattern.compile("(?i)\\b(?:DATUM|ENSEMBLE)\\s*[\\[(]\\s*\"([^\"]*)\"");
    private static final Pattern OTHER_MERIDIAN_OR_UNIT = Pattern.compile(
            "(?i)PRIMEM\\s*[\\[(]\\s*\"[^\"]*\"\\s*,\\s*-?[0.]*[1-9]|UNIT\\s*[\\[(]\\s*\"(gra|gon|rad|arc|sec|min)");
    private static final Pattern PROJ_STRING = Pattern.compile(
            "(?i)\\+proj=(longlat|latlong)(\\s+\\+(datum=(WGS84|NAD83)|ellps=(WGS84|GRS80)|towgs84=[0,.]+|no_defs|type=crs))++");

    private Crs() {}

    /** Reads the value of a {@code crs} member. RFC 7946 has none, but older files name, link or number a system. */
    public static void check(JsonParser json) {
        int depth = 0;
        for (JsonToken token = json.currentToken(); token != null; token = json.nextToken()) {
            depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
            boolean names = depth == 0 || String.valueOf(json.currentName()).matches("name|href|code|urn");
            if (names && (token == JsonToken.VALUE_STRING || token.isNumeric())) {
                check(json.getString());
            }
            if (depth == 0) {
                return;
            }
        }
    }

    /** Takes a name, a URN, a URL, a PROJ string, or the well-known text of a .prj file. */
    static void check(String description) {
        String text = description.strip();
        Matcher wkt = WKT.matcher(text);
        String name = wkt.matches() ? wkt.group(1) : text;
        if (!(wkt.matches() ? isNearWgs84(name, text) : isNearWgs84(text))) {
            throw new IllegalArgumentException(
                    "its coordinates are in "
                            + name.substring(0, Math.min(100, name.length())).replaceAll("\\p{C}", " ")
                            + ", and must be WGS 84 longitude and latitude; convert the file, as with ogr2ogr -t_srs EPSG:4326");
        }
    }

    private static boolean isNearWgs84(String name, String wkt) {
        Optional<String> datum = DATUM.matcher(wkt).results().findFirst().map(it -> it.group(1));
        return !NOT_GEOGRAPHIC.matcher(wkt).find()
                && !OTHER_MERIDIAN_OR_UNIT.matcher(wkt).find()
                && datum.filter(it -> isListed(it) || isListed(name)).isPresent();
    }

    private static boolean isNearWgs84(String name) {
        if (name.length() > 200) {
            return false;
        }
        Matcher epsg = EPSG.matcher(name);
        // A compound system names the one for its heights second.
        if (epsg.find()) {
            return EPSG_CODES.contains(epsg.group(1));
        }
        // A projected system is named after its datum, as in "ETRS89 / UTM zone 32N" and "WGS_1984_Web_Mercator".
        return name.matches("(?i).*CRS:?8[34]h?|.*:4326")
                || PROJ_STRING.matcher(name).matches()
                || (isListed(name) && name.matches("(?i)(GCS_)?([a-z]+|North.American)[ _-]?\\d+( ?\\(\\w+\\))?"));
    }

    private static boolean isListed(String datum) {
        return DATUMS.matcher(datum.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", ""))
                .matches();
    }
}
