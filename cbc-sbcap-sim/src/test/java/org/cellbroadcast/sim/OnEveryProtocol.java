package org.cellbroadcast.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.ArgumentsProvider;
import org.junit.jupiter.params.provider.ArgumentsSource;
import org.junit.jupiter.params.support.ParameterDeclarations;

/** Runs a scenario with a fresh {@link Lab} for each protocol. {@code -Dcbc.sctp} runs SBc-AP alone, on real SCTP. */
@java.lang.annotation.Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
// A scenario that SBc-AP cannot express has nothing to run on SCTP.
@ParameterizedTest(name = "{0}", allowZeroInvocations = true)
@ArgumentsSource(OnEveryProtocol.Labs.class)
@interface OnEveryProtocol {
    /** The protocols that cannot express the case. */
    Wire[] except() default {};

    String because() default "";

    final class Labs implements ArgumentsProvider {
        @Override
        public Stream<Arguments> provideArguments(ParameterDeclarations parameters, ExtensionContext context) {
            OnEveryProtocol scenario = context.getRequiredTestMethod().getAnnotation(OnEveryProtocol.class);
            assertThat(scenario.because().isEmpty())
                    .as("an exception has a reason")
                    .isEqualTo(scenario.except().length == 0);
            assertThat(scenario.except()).as("some protocol runs it").hasSizeLessThan(Wire.values().length);
            return Arrays.stream(Wire.values())
                    .filter(wire -> !List.of(scenario.except()).contains(wire) && (!Lab.SCTP || wire == Wire.SBCAP))
                    .map(wire ->
                            Arguments.of(new Lab(wire, Layout.sample(Lab.PLMN).with(wire.radio))));
        }
    }
}
