package io.r2d.gateway.internal.route;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GlobTest {
    @ParameterizedTest
    @CsvSource({
        "*, '', true",
        "'', a, false",
        "a?c, ABC, true",
        "a?c, ac, false",
        "a.c, abc, false",
        "*ab, aab, true",
        "a*b*c, a-b-b-c, true",
        "a*b, a-b-c, false",
        "a**, a, true",
        "*x, *yx, true",
        "b, abc, false"
    })
    void starIsAnyTextAndQuestionMarkOneCharacter(String pattern, String text, boolean matches) {
        assertThat(new Glob(pattern).matches(text)).isEqualTo(matches);
    }
}
