package org.cellbroadcast.audit;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import org.cellbroadcast.admission.ReceivedBody;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;

/** A request that may change something. */
final class AuditedRequest extends HttpServletRequestWrapper {
    private static final String ATTRIBUTE = AuditedRequest.class.getName();

    final boolean keepsBody;

    /** Whether an entry about it has been committed. */
    volatile boolean recorded;

    private boolean taken;

    /** @param keepsBody false where the body is too large to keep, or may hold a secret */
    AuditedRequest(HttpServletRequest request, boolean keepsBody) {
        super(request);
        this.keepsBody = keepsBody;
        request.setAttribute(ATTRIBUTE, this);
    }

    static @Nullable AuditedRequest current() {
        RequestAttributes attributes = RequestContextHolder.getRequestAttributes();
        return attributes == null
                ? null
                : (AuditedRequest) attributes.getAttribute(ATTRIBUTE, RequestAttributes.SCOPE_REQUEST);
    }

    /** The whole body, for the first entry only. */
    byte @Nullable [] takeDocument() {
        boolean first = !taken;
        taken = true;
        return first && keepsBody
                ? ReceivedBody.of(this).map(ReceivedBody::whole).orElse(null)
                : null;
    }
}
