package org.cellbroadcast.sbcap;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.embedded.EmbeddedChannel;
import java.util.stream.Stream;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.sabp.SabpMessages;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SabpVectorsTest {
    static Stream<Vectors.Vector> defined() {
        return Vectors.all("sabp").stream().filter(vector -> !vector.line().has("decodeOnly"));
    }

    static Stream<Vectors.Vector> beyondTheAsn1() {
        return Vectors.all("sabp").stream().filter(vector -> vector.line().has("decodeOnly"));
    }

    @ParameterizedTest
    @MethodSource("defined")
    void encodesDecodesAndFindsItsEndInAStreamAsTheOtherCodecDoes(Vectors.Vector vector) throws Exception {
        Octets pdu = vector.assertEncodedAndDecodedBy(SabpMessages.PROTOCOL);

        EmbeddedChannel channel = new EmbeddedChannel(SabpMessages.framing().apply(new ChannelInboundHandlerAdapter()));
        ByteBuf twice = Unpooled.wrappedBuffer(pdu.toArray(), pdu.toArray());
        while (twice.isReadable()) {
            channel.writeInbound(twice.readRetainedSlice(Math.min(twice.readableBytes(), 1 + pdu.length() / 500)));
        }
        assertThat(channel.inboundMessages()).containsExactly(pdu, pdu);
    }

    @ParameterizedTest
    @MethodSource("beyondTheAsn1")
    void getsPastWhatItDoesNotKnow(Vectors.Vector vector) {
        vector.assertRestDecodedBy(SabpMessages.PROTOCOL);
    }
}
