package org.cellbroadcast.cli;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.aper.Protocol;
import org.cellbroadcast.cbs.Content;
import org.cellbroadcast.cbs.DataCodingScheme;
import org.cellbroadcast.cbs.EtwsPrimary;
import org.cellbroadcast.cbs.GsmPage;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.cbs.UmtsMessage;
import org.cellbroadcast.cbsp.CbspMessage;
import org.cellbroadcast.ngap.Ngap;
import org.cellbroadcast.sabp.SabpMessages;
import org.cellbroadcast.sbcap.Sbcap;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.text.Words;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import tools.jackson.databind.JsonNode;

final class CodecCommands {
    private static final String KINDS = "sbcap, ngap, cbsp, sabp, gsm, umts, cb-data or etws.";

    private enum Kind {
        SBCAP,
        NGAP,
        CBSP,
        SABP,
        GSM,
        UMTS,
        CB_DATA,
        ETWS
    }

    private CodecCommands() {}

    private static Protocol protocol(Kind kind) {
        return kind == Kind.SBCAP ? Sbcap.PROTOCOL : kind == Kind.NGAP ? Ngap.PROTOCOL : SabpMessages.PROTOCOL;
    }

    private static Kind kind(String word) {
        try {
            return Words.parse(Kind.class, word);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("KIND is " + KINDS, e);
        }
    }

    @Command(
            name = "encode",
            description = "Reads JSON on standard input and prints the octets in hex. Needs no server.",
            footer = "%nExample: echo '{\"language\": \"en\", \"text\": \"Test\"}' | cbc encode cb-data")
    static final class Encode implements Callable<Integer> {
        @Parameters(paramLabel = "KIND", description = KINDS)
        String word;

        @Option(names = "--layout", description = "For etws: gsm (default) or eutran.")
        EtwsPrimary.Layout layout = EtwsPrimary.Layout.GSM;

        @Spec
        CommandSpec command;

        @Override
        public Integer call() throws IOException {
            Kind kind = kind(word);
            JsonNode json = Json.MAPPER.readTree(Input.text("-"));
            if (!json.isObject()) {
                throw new IllegalArgumentException("expected a JSON object on standard input");
            }
            encode(kind, json).forEach(command.commandLine().getOut()::println);
            return 0;
        }

        /** GSM has one line for each page. */
        private List<Octets> encode(Kind kind, JsonNode json) {
            if (kind == Kind.SBCAP || kind == Kind.NGAP || kind == Kind.SABP) {
                return List.of(protocol(kind).fromJson(json).encode());
            }
            if (kind == Kind.CBSP) {
                return List.of(CbspMessage.fromJson(json).encode());
            }
            AirMessage message = Json.MAPPER.treeToValue(json, AirMessage.class);
            return switch (kind) {
                case GSM ->
                    GsmPage.of(message.key(), message.content()).stream()
                            .map(GsmPage::encode)
                            .toList();
                case UMTS -> List.of(new UmtsMessage(message.key(), message.content()).encode());
                case ETWS -> List.of(message.primary().encode(layout));
                default -> List.of(message.content().toCbData());
            };
        }
    }

    @Command(
            name = "decode",
            description = "Reads hex on standard input and prints JSON. Needs no server.",
            footer = "%nExample: echo 00024008000001000140010d | cbc decode sbcap")
    static final class Decode implements Callable<Integer> {
        @Parameters(paramLabel = "KIND", description = KINDS)
        String word;

        @Option(
                names = "--dcs",
                description =
                        "For cb-data, which does not carry it: the Data Coding Scheme, such as 72 or 0x48. Default: 15, plain GSM7.")
        String coding = "15";

        @Option(
                names = "--layout",
                description = "For etws: gsm or eutran. Default: the one that gives an ETWS identifier.")
        EtwsPrimary.@Nullable Layout layout;

        @Spec
        CommandSpec command;

        @Override
        public Integer call() throws IOException {
            Kind kind = kind(word);
            Octets octets = Octets.fromHex(Input.text("-"));
            Object decoded = switch (kind) {
                case SBCAP, NGAP, SABP -> protocol(kind).decode(octets).toJson();
                case CBSP -> CbspMessage.decode(octets).toJson();
                case GSM -> gsm(octets);
                case UMTS -> umts(UmtsMessage.decode(octets));
                case CB_DATA ->
                    AirMessage.of(
                            null, Content.fromCbData(new DataCodingScheme(Integer.decode(coding)), octets), null, null);
                case ETWS -> etws(octets);
            };
            command.commandLine()
                    .getOut()
                    .println(Json.MAPPER.writerWithDefaultPrettyPrinter().writeValueAsString(decoded));
            return 0;
        }

        private static AirMessage umts(UmtsMessage message) {
            return AirMessage.of(message.key(), message.content(), null, null);
        }

        private static AirMessage gsm(Octets octets) {
            if (octets.length() <= GsmPage.SIZE || octets.length() % GsmPage.SIZE != 0) {
                GsmPage page = GsmPage.decode(octets);
                return AirMessage.of(page.key(), GsmPage.join(List.of(page)), page, null);
            }
            List<GsmPage> pages = IntStream.range(0, octets.length() / GsmPage.SIZE)
                    .mapToObj(i -> GsmPage.decode(octets.slice(i * GsmPage.SIZE, (i + 1) * GsmPage.SIZE)))
                    .toList();
            MessageKey key = pages.get(0).key();
            if (!pages.stream().allMatch(page -> page.key().equals(key) && page.total() == pages.size())
                    || pages.stream().map(GsmPage::number).distinct().count() != pages.size()) {
                throw new IllegalArgumentException("give one page, or all the pages of one message");
            }
            return AirMessage.of(key, GsmPage.join(pages), null, null);
        }

        private AirMessage etws(Octets octets) {
            List<EtwsPrimary> readings = (layout == null
                            ? Arrays.stream(EtwsPrimary.Layout.values())
                            : Stream.of(layout))
                    .map(it -> EtwsPrimary.decode(octets, it))
                    .filter(it -> layout != null || it.key().identifier().isEtws())
                    .distinct()
                    .toList();
            if (readings.size() != 1) {
                throw new IllegalArgumentException(
                        "the octets do not show their layout; give --layout gsm or --layout eutran");
            }
            return AirMessage.of(
                    readings.get(0).key(), null, null, readings.get(0).type());
        }
    }
}
