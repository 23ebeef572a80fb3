package org.cellbroadcast.web;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.webmvc.autoconfigure.WebMvcRegistrations;
import org.springframework.stereotype.Component;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;
import org.springframework.web.servlet.mvc.method.annotation.ServletInvocableHandlerMethod;

/** An answer that is ready is written at once. Spring would take any future through every filter a second time. */
@Component
class PromptAnswers implements WebMvcRegistrations {
    @Override
    public RequestMappingHandlerAdapter getRequestMappingHandlerAdapter() {
        return new RequestMappingHandlerAdapter() {
            @Override
            protected ServletInvocableHandlerMethod createInvocableHandlerMethod(HandlerMethod route) {
                return new ServletInvocableHandlerMethod(route) {
                    @Override
                    protected @Nullable Object doInvoke(@Nullable Object... arguments) throws Exception {
                        Object result = super.doInvoke(arguments);
                        return result instanceof CompletableFuture<?> answer
                                        && answer.isDone()
                                        && !answer.isCompletedExceptionally()
                                ? answer.join()
                                : result;
                    }
                };
            }
        };
    }
}
