package org.cellbroadcast.audit;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.util.ContentCachingRequestWrapper;

/** A request that may change something, with as much of its body as has been read. */
final class AuditedRequest extends HttpServletRequestWrapper {
    private static final String ATTRIBUTE = AuditedRequest.class.getName();
    private static final int MAX_DOCUMENT_BYTES = 16 << 20;

    /** Whether an entry about it has been committed. */
    volatile boolean recorded;

    private boolean taken;

    /** @param keepsBody false where the body is too large to keep, or may hold a secret */
    AuditedRequest(HttpServletRequest request, boolean keepsBody) {
        super(keepsBody ? new ContentCachingRequestWrapper(request, MAX_DOCUMENT_BYTES) : request);
        request.setAttribute(ATTRIBUTE, this);
    }

    static @Nullable AuditedRequest current() {
        RequestAttributes attributes = RequestContextHolder.getRequestAttributes();
        return attributes == null
                ? null
                : (AuditedRequest) attributes.getAttribute(ATTRIBUTE, RequestAttributes.SCOPE_REQUEST);
    }

    byte @Nullable [] document() {
        byte[] body = getRequest() instanceof ContentCachingRequestWrapper cache
                ? cache.getContentAsByteArray()
                : new byte[0];
        return body.length == 0 ? null : body;
    }

    byte @Nullable [] takeDocument() {
        boolean first = !taken;
        taken = true;
        return first ? document() : null;
    }
}
