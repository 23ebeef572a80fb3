package org.cellbroadcast.database;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.cellbroadcast.web.Problems;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.scheduling.annotation.EnableScheduling;

/** Background work, which must outlast a database outage without filling the log. */
@Configuration(proxyBeanMethods = false)
@EnableScheduling
public class Chores {
    private static final Logger LOG = LoggerFactory.getLogger(Chores.class);

    private final Set<String> failing = ConcurrentHashMap.newKeySet();

    public void attempt(String name, Runnable work) {
        try {
            work.run();
            if (failing.remove(name)) {
                LOG.info("{} works again", name);
            }
        } catch (RuntimeException e) {
            if (failing.add(name)) {
                LOG.error(
                        "{} fails and will be retried: {}",
                        name,
                        NestedExceptionUtils.getMostSpecificCause(e).toString(),
                        Problems.isOutage(e) ? null : e);
            }
        }
    }
}
