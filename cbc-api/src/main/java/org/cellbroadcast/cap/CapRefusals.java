package org.cellbroadcast.cap;

import jakarta.servlet.http.HttpServletRequest;
import java.time.Clock;
import java.util.Comparator;
import org.cellbroadcast.web.Api;
import org.cellbroadcast.web.EarlyRefusals;
import org.springframework.http.HttpHeaders;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Component;

/** Gives a CAP sender that asks for XML a CAP Error, also when its message is refused unread. */
@Component
class CapRefusals implements EarlyRefusals.Format {
    private static final MediaType CAP = MediaType.parseMediaType("application/cap+xml;charset=UTF-8");

    private final CapSettings settings;
    private final Clock clock;

    CapRefusals(CapSettings settings, Clock clock) {
        this.settings = settings;
        this.clock = clock;
    }

    @Override
    public boolean isAskedFor(HttpServletRequest request) {
        if (!"POST".equals(request.getMethod()) || !(Api.V1 + "/cap").equals(request.getRequestURI())) {
            return false;
        }
        try {
            return MediaType.parseMediaTypes(request.getHeader(HttpHeaders.ACCEPT)).stream()
                    .filter(type -> type.getSubtype().endsWith("json")
                            || type.getSubtype().endsWith("xml"))
                    .max(Comparator.comparingDouble(MediaType::getQualityValue))
                    .filter(type -> type.getSubtype().endsWith("xml") && type.getQualityValue() > 0)
                    .isPresent();
        } catch (InvalidMediaTypeException e) {
            return false;
        }
    }

    @Override
    public MediaType type() {
        return CAP;
    }

    @Override
    public String refusal(String detail) {
        return Reply.of(null, false, detail, settings.sender(), clock.instant());
    }
}
