package org.cellbroadcast.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

@Tag("compatibility")
class CommandsTest {
    private final Contract released = keys("create", role().build());

    @Test
    void aRemovedSubcommandIsABreak() {
        assertThat(released.breaksIn(keys("make", role().build()))).contains("gone: cbc keys create");
    }

    @Test
    void aRemovedFlagOrShortNameIsABreak() {
        assertThat(released.breaksIn(keys("create"))).contains("gone: cbc keys create --role");
        assertThat(released.breaksIn(keys("create", role().names("--role").build())))
                .contains("gone: cbc keys create -r");
    }

    @Test
    void aFlagThatIsUsedOtherwiseIsABreak() {
        assertThat(released.breaksIn(keys("create", role().arity("0").build())))
                .contains("gone: cbc keys create --role takes a value");
        assertThat(keys("create", role().type(List.class).build()).breaksIn(released))
                .contains("gone: cbc keys create --role may be repeated");
    }

    @Test
    void aNewlyRequiredFlagOrArgumentIsABreak() {
        ArgSpec name = PositionalParamSpec.builder().index("0").required(true).build();

        assertThat(released.breaksIn(keys("create", role().required(true).build(), name)))
                .containsExactly(
                        "new: cbc keys create --role is required", "new: cbc keys create argument 1 is required");
    }

    @Test
    void anAddedFlagIsNoBreak() {
        assertThat(released.breaksIn(keys(
                        "create", role().build(), OptionSpec.builder("--json").build())))
                .isEmpty();
    }

    private static OptionSpec.Builder role() {
        return OptionSpec.builder("-r", "--role").type(String.class);
    }

    private static Contract keys(String subcommand, ArgSpec... arguments) {
        CommandSpec leaf = CommandSpec.create();
        Arrays.stream(arguments).forEach(leaf::add);
        return Commands.of(CommandSpec.create()
                .name("cbc")
                .addSubcommand("keys", CommandSpec.create().addSubcommand(subcommand, leaf)));
    }
}
