package org.cellbroadcast.cap;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.cellbroadcast.text.TextInput;
import org.cellbroadcast.warning.Refusal;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.stereotype.Component;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.dataformat.yaml.YAMLMapper;

/** Our profiles and the operator's. A faulty one stops the start, and so is found before an alert depends on it. */
@Component
public class Profiles {
    private static final YAMLMapper YAML = YAMLMapper.builder()
            .enable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .build();

    private final Map<String, Profile> byName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Set<String> operators = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    private final String standard;

    Profiles(CapSettings settings) throws IOException {
        this(settings, false);
    }

    /** @param parallel whether the parallel broadcasts in our profiles are sent. Those in the operator's always are */
    @Autowired
    Profiles(CapSettings settings, @Value("${cbc.cap.parallel-broadcast:false}") boolean parallel) throws IOException {
        List<Resource> ours =
                List.of(new PathMatchingResourcePatternResolver().getResources("classpath:cap-profiles/*.yaml"));
        List<Resource> files = new ArrayList<>(ours);
        String folder = settings.profilesDir();
        if (folder != null && !folder.isBlank()) {
            try (DirectoryStream<Path> own = Files.newDirectoryStream(Path.of(folder), "*.{yaml,yml}")) {
                own.forEach(file -> files.add(new FileSystemResource(file)));
            }
        }
        for (Resource file : files) {
            String name = requireNonNull(file.getFilename());
            try (Reader in = new TextInput(file.getInputStream(), null)) {
                String stem = name.substring(0, name.lastIndexOf('.'));
                if (ours.contains(file)) {
                    ObjectNode profile = (ObjectNode) YAML.readTree(in);
                    byName.put(stem, YAML.treeToValue(parallel ? profile : profile.without("parallel"), Profile.class));
                } else {
                    byName.put(stem, YAML.readValue(in, Profile.class));
                    operators.add(stem);
                }
            } catch (JacksonException e) {
                throw new IOException("the CAP profile " + name + " is faulty: " + e.getOriginalMessage());
            }
        }
        standard = settings.profile();
        named(standard);
    }

    public List<String> names() {
        return List.copyOf(byName.keySet());
    }

    /** The name of the one for a request that names none. */
    public String standard() {
        return names().stream()
                .filter(standard.strip()::equalsIgnoreCase)
                .findFirst()
                .orElseThrow();
    }

    /**
     * The name of the profile to read a message by: the one that is asked for, or else the one that the message names. An
     * operator that has written its own standard profile has done so for its senders, so that one is never passed over.
     */
    String choose(@Nullable String asked, Alert alert) {
        if (asked != null) {
            named(asked);
            return asked.strip();
        }
        if (operators.contains(standard())) {
            return standard();
        }
        return Stream.of(List.of(standard()), operators, names())
                .flatMap(Collection::stream)
                .filter(name -> named(name).recognises(alert))
                .findFirst()
                .orElseGet(this::standard);
    }

    Profile named(String name) {
        Profile profile = byName.get(name.strip());
        if (profile == null) {
            throw Refusal.invalid("profile", "must be one of " + String.join(", ", byName.keySet()));
        }
        return profile;
    }
}
