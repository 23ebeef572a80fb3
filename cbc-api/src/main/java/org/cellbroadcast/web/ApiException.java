package org.cellbroadcast.web;

import java.util.List;
import java.util.function.Supplier;
import org.cellbroadcast.warning.Problem;
import org.springframework.http.HttpStatus;

/** Ends a request with a problem that names the field and the cure. */
public final class ApiException extends RuntimeException {
    private static final long serialVersionUID = 1;

    final HttpStatus status;
    final transient List<Problem> problems;

    public ApiException(HttpStatus status, String field, String message) {
        this(status, List.of(new Problem(field, message)));
    }

    public ApiException(HttpStatus status, List<Problem> problems) {
        super(problems.get(0).field() + ": " + problems.get(0).message(), null, false, false);
        this.status = status;
        this.problems = List.copyOf(problems);
    }

    public static ApiException notFound(String what) {
        return new ApiException(HttpStatus.NOT_FOUND, "path", "there is no such " + what);
    }

    /** The value of a parameter or header, or 400 if its parser objects. */
    public static <T> T read(String name, Supplier<T> parser) {
        try {
            return parser.get();
        } catch (NumberFormatException e) {
            throw new ApiException(HttpStatus.BAD_REQUEST, name, "is not a valid number");
        } catch (IllegalArgumentException e) {
            throw new ApiException(HttpStatus.BAD_REQUEST, name, String.valueOf(e.getMessage()));
        }
    }
}
