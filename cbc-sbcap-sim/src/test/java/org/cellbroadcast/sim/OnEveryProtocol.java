package org.cellbroadcast.sim;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs a scenario with a fresh {@link Lab} for each protocol. {@code -Dcbc.sctp} puts SBc-AP on real SCTP. */
@java.lang.annotation.Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@ParameterizedTest(name = "{0}")
@MethodSource("org.cellbroadcast.sim.Lab#onEveryProtocol")
@interface OnEveryProtocol {}
