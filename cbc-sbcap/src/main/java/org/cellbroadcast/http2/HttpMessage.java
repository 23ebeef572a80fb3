package org.cellbroadcast.http2;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.handler.codec.http2.DefaultHttp2DataFrame;
import io.netty.handler.codec.http2.DefaultHttp2Headers;
import io.netty.handler.codec.http2.DefaultHttp2HeadersFrame;
import io.netty.handler.codec.http2.Http2Headers;
import java.net.URI;
import java.util.Optional;
import org.cellbroadcast.cbs.Octets;

/** A whole HTTP/2 request or response. */
public record HttpMessage(Http2Headers headers, Octets body) {
    private static final Octets NOTHING = Octets.of(new byte[0]);

    public static HttpMessage request(String method, URI target) {
        String path = target.getRawPath().isEmpty() ? "/" : target.getRawPath();
        return new HttpMessage(
                new DefaultHttp2Headers()
                        .method(method)
                        .scheme(target.getScheme())
                        .authority(target.getRawAuthority())
                        .path(target.getRawQuery() == null ? path : path + "?" + target.getRawQuery()),
                NOTHING);
    }

    public static HttpMessage response(int status) {
        return new HttpMessage(new DefaultHttp2Headers().status(Integer.toString(status)), NOTHING);
    }

    public HttpMessage with(String name, String value) {
        Http2Headers all = new DefaultHttp2Headers().add(headers);
        return new HttpMessage(all.set(name, value), body);
    }

    public HttpMessage withBody(String type, Octets content) {
        return new HttpMessage(
                with("content-type", type).with("content-length", Integer.toString(content.length())).headers, content);
    }

    /** Returns the value of a header, whose name must be given in lower case. */
    public Optional<String> header(String name) {
        return Optional.ofNullable(headers.get(name)).map(CharSequence::toString);
    }

    /** Returns the status code, or 0 if there is none of three digits. */
    public int status() {
        return header(":status")
                .filter(it -> it.matches("\\d{3}"))
                .map(Integer::parseInt)
                .orElse(0);
    }

    public String method() {
        return header(":method").orElse("");
    }

    public String path() {
        return header(":path").orElse("");
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The data fails with its headers.
    ChannelFuture writeTo(Channel stream) {
        if (body.length() == 0) {
            return stream.writeAndFlush(new DefaultHttp2HeadersFrame(headers, true));
        }
        stream.write(new DefaultHttp2HeadersFrame(headers, false));
        return stream.writeAndFlush(new DefaultHttp2DataFrame(Unpooled.wrappedBuffer(body.toArray()), true));
    }
}
