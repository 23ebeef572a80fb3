package org.cellbroadcast.release;

import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Arrays;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgGroupSpec;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Reads the commands, flags and arguments from the parser that a jar's main method runs. */
final class Commands {
    private Commands() {}

    /** The parser is asked itself, since its help leaves out what is hidden and would take a process for each command. */
    static Contract of(Path plainJar) throws IOException, ReflectiveOperationException {
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {plainJar.toUri().toURL()}, new OnlyPicocli())) {
            Method parser =
                    loader.loadClass("org.cellbroadcast.cli.Cbc").getDeclaredMethod("commandLine", String.class);
            parser.setAccessible(true);
            return of(((CommandLine) parser.invoke(null, "")).getCommandSpec());
        }
    }

    static Contract of(CommandSpec root) {
        Contract contract = new Contract();
        readCommand(root.name(), root, contract);
        return contract;
    }

    private static void readCommand(String command, CommandSpec spec, Contract contract) {
        contract.offer(command);
        for (OptionSpec option : spec.options()) {
            for (String flag : option.names()) {
                readArgument(command + " " + flag, option, contract);
                if (option.arity().min() == 0) {
                    contract.offer(command + " " + flag + " needs no value");
                }
            }
            if (isAlwaysRequired(option)) {
                contract.demand(command + " " + option.longestName() + " is required", command);
            }
        }
        for (PositionalParamSpec positional : spec.positionalParameters()) {
            String argument = command + " argument " + (positional.index().min() + 1);
            readArgument(argument, positional, contract);
            if (isAlwaysRequired(positional)) {
                contract.demand(argument + " is required", command);
            }
        }
        if (!spec.unmatchedArgsBindings().isEmpty()) {
            contract.offer(command + " takes any other flag");
        }
        spec.subcommands().forEach((name, sub) -> readCommand(command + " " + name, sub.getCommandSpec(), contract));
    }

    private static void readArgument(String name, ArgSpec argument, Contract contract) {
        contract.offer(name);
        if (argument.arity().max() > 0) {
            contract.offer(name + " takes a value");
        }
        if (argument.isMultiValue()) {
            contract.offer(name + " may be repeated");
        }
        if (!argument.splitRegex().isEmpty()) {
            contract.offer(name + " is split at " + argument.splitRegex());
        }
        Arrays.stream(argument.auxiliaryTypes())
                .filter(Class::isEnum)
                .flatMap(type -> Arrays.stream(type.getEnumConstants()))
                .forEach(value -> contract.offer(name + " takes the value " + value));
    }

    /** What a group requires is not required of those who may leave the group out. */
    private static boolean isAlwaysRequired(ArgSpec argument) {
        for (ArgGroupSpec group = argument.group(); group != null; group = group.parentGroup()) {
            if (group.multiplicity().min() == 0) {
                return false;
            }
        }
        return argument.required();
    }

    /** Shares picocli with the jar so that its parser can be read here. Every other class comes from the jar. */
    private static final class OnlyPicocli extends ClassLoader {
        OnlyPicocli() {
            super(ClassLoader.getPlatformClassLoader());
        }

        @Override
        protected Class<?> findClass(String name) throws ClassNotFoundException {
            if (!name.startsWith("picocli.")) {
                throw new ClassNotFoundException(name);
            }
            return CommandLine.class.getClassLoader().loadClass(name);
        }
    }
}
