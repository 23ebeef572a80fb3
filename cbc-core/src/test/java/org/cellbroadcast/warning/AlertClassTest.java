package org.cellbroadcast.warning;

import static org.assertj.core.api.Assertions.assertThat;

import org.cellbroadcast.cbs.MessageIdentifier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AlertClassTest {
    @ParameterizedTest
    @CsvSource({
        "4353, , 4352, true",
        "4352, , 4356, true",
        "4354, , 4353, false",
        "4356, , 4353, false",
        "4356, 1, 4352, true",
        "4353, 4, 4356, false"
    })
    void gravityGoesByWhatPhonesShow(int identifier, Integer type, int other, boolean graver) {
        assertThat(new AlertClass(new MessageIdentifier(identifier), type)
                        .isGraverThan(new AlertClass(new MessageIdentifier(other), null)))
                .isEqualTo(graver);
    }

    @ParameterizedTest
    @CsvSource({
        "4371,   , 4371,      4371 4384",
        "4384,   , 4384,      4384 4371",
        "4353,   , 4353,      4353",
        "4354,   , 4354,      4354 4352 4353",
        "4356,  1, 4356 4353, 4356 4353",
        "4356,  2, 4356 4354, 4356 4354 4352 4353",
        "4356, 77, 4356,      4356",
        "4353, 77, 4353 4356, 4353 4356",
        "4413,   , 4413,      4413 4352",
        "4412,  0, 4412 4352, 4412 4352"
    })
    void theWarningTypeCountsBesideTheIdentifier(int identifier, Integer type, String used, String conveyed) {
        AlertClass alert = new AlertClass(new MessageIdentifier(identifier), type);

        assertThat(alert.used().map(Object::toString)).containsExactly(used.split(" "));
        assertThat(alert.conveyed().map(Object::toString)).containsExactly(conveyed.split(" "));
    }
}
