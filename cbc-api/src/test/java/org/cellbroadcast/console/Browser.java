package org.cellbroadcast.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.interactions.PointerInput;
import org.openqa.selenium.logging.LogEntry;

/** Chromium, used as a person would: by what controls say. */
final class Browser implements AutoCloseable {
    private static final Path SCREENSHOTS = Path.of("target/screenshots");
    private static final String AUDIT = """
            const done = arguments[0];
            axe.run({runOnly: ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa']}).then(
                result => done(result.violations.flatMap(it => it.nodes.map(node => `${it.id}: ${node.html} ${node.failureSummary}`))),
                error => done([String(error)]));""";

    final ChromeDriver driver;

    Browser() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(onPath("chromium"))
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        // The console must work with no internet.
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        options.setCapability("goog:loggingPrefs", Map.of("browser", "WARNING"));
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(onPath("chromedriver"))
                        .build(),
                options);
    }

    private static File onPath(String program) {
        return Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> new File(folder, program))
                .filter(File::canExecute)
                .findFirst()
                .orElseThrow(() ->
                        new IllegalStateException(program + " is not installed; .ci/run names its Debian package"));
    }

    void screen(int width, int height, boolean touch) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", touch));
        driver.executeCdpCommand("Emulation.setTouchEmulationEnabled", Map.of("enabled", touch));
    }

    Object script(String source, Object... arguments) {
        return driver.executeScript(source, arguments);
    }

    /** A page is built anew while it is looked at, so an element may go stale. */
    void eventually(org.awaitility.core.ThrowingRunnable assertion) {
        try {
            await().pollInSameThread()
                    .pollDelay(Duration.ZERO)
                    .pollInterval(Duration.ofMillis(50))
                    .atMost(Duration.ofSeconds(30))
                    .ignoreExceptionsInstanceOf(WebDriverException.class)
                    .untilAsserted(assertion);
        } catch (org.awaitility.core.ConditionTimeoutException e) {
            photograph("failed-" + System.nanoTime());
            throw e;
        }
    }

    List<WebElement> all(String css) {
        return driver.findElements(By.cssSelector(css));
    }

    WebElement one(String css) {
        return find(By.cssSelector(css));
    }

    private WebElement find(By locator) {
        AtomicReference<WebElement> found = new AtomicReference<>();
        eventually(() -> found.set(driver.findElement(locator)));
        return found.get();
    }

    /** In the dialog, if one is open. */
    private static By named(String path) {
        return By.xpath("(//dialog | //body[not(dialog)])" + path);
    }

    private static By controlNamed(String name) {
        return named("//*[self::a or self::button or self::label][normalize-space() = '%1$s' or @aria-label = '%1$s']"
                .formatted(name));
    }

    WebElement control(String name) {
        return find(controlNamed(name));
    }

    boolean has(String name) {
        return !driver.findElements(controlNamed(name)).isEmpty();
    }

    void press(String name) {
        eventually(() -> {
            WebElement control = driver.findElement(controlNamed(name));
            assertThat(control.isEnabled()).as(name).isTrue();
            script("arguments[0].scrollIntoView({block: 'nearest'})", control);
            control.click();
        });
    }

    WebElement field(String label) {
        return driver.findElement(By.id(control(label).getDomAttribute("for")));
    }

    void type(String label, String text) {
        field(label).sendKeys(Keys.chord(Keys.CONTROL, "a"), Keys.DELETE, text);
    }

    void choose(String label, String option) {
        eventually(() -> field(label)
                .findElement(By.xpath(".//option[starts-with(., '" + option + "')]"))
                .click());
    }

    void upload(Path file) {
        one("input[type=file]").sendKeys(file.toAbsolutePath().normalize().toString());
    }

    void keys(CharSequence... keys) {
        new Actions(driver).sendKeys(keys).perform();
    }

    /** With the Tab key alone. */
    void tabTo(String name) {
        for (int i = 0; i < 40; i++) {
            keys(Keys.TAB);
            if (driver.switchTo().activeElement().getAccessibleName().startsWith(name)) {
                return;
            }
        }
        throw new AssertionError("the Tab key does not reach " + name);
    }

    /** At pairs of pixels from the map's centre. */
    void pointAt(PointerInput.Kind kind, int... offsets) {
        WebElement map = one(".map");
        script("arguments[0].scrollIntoView({block: 'center'})", map);
        for (int i = 0; i < offsets.length; i += 2) {
            new Actions(driver, Duration.ZERO)
                    .setActivePointer(kind, kind.name())
                    .moveToElement(map, offsets[i], offsets[i + 1])
                    .click()
                    .perform();
        }
    }

    /** The server gets the request all the same. */
    void loseNextAnswerTo(String method) {
        script("""
                const [method, real] = [arguments[0], fetch];
                window.fetch = async (url, request) => {
                  const answer = await real(url, request);
                  if (request?.method !== method || url.includes('preview')) return answer;
                  window.fetch = real;
                  throw new TypeError();
                };""", method);
    }

    String text(String css) {
        return one(css).getText().replaceAll("\\s+", " ");
    }

    void sees(String... texts) {
        seesIn("body", texts);
    }

    void seesIn(String css, String... texts) {
        eventually(() -> assertThat(text(css)).contains(texts));
    }

    /** Has axe check the screen against WCAG AA, and keeps a picture of it. */
    void inspect(String name) {
        photograph(name);
        try (InputStream axe = Browser.class.getResourceAsStream("/axe.min.js")) {
            script("if (!window.axe) {" + new String(axe.readAllBytes(), UTF_8) + "\n}");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        assertThat((List<?>) driver.executeAsyncScript(AUDIT)).as(name).isEmpty();
        assertThat(script("return document.documentElement.scrollWidth <= document.documentElement.clientWidth"))
                .as("%s fits the width", name)
                .isEqualTo(true);
    }

    private void photograph(String name) {
        try {
            Object height = script(
                    "return Math.max(innerHeight, document.querySelector('dialog') ? 0 : document.body.scrollHeight)");
            Map<String, Object> clip = Map.of(
                    "x",
                    0,
                    "y",
                    script("return document.querySelector('dialog') ? scrollY : 0"),
                    "width",
                    script("return innerWidth"),
                    "height",
                    height,
                    "scale",
                    1);
            Object png = driver.executeCdpCommand(
                            "Page.captureScreenshot", Map.of("clip", clip, "captureBeyondViewport", true))
                    .get("data");
            Files.write(
                    Files.createDirectories(SCREENSHOTS).resolve(name + ".png"),
                    Base64.getDecoder().decode((String) png));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Since the last call: exceptions, breaches of the content security policy, and files that are missing. */
    List<String> complaints() {
        return driver.manage().logs().get("browser").getAll().stream()
                .map(LogEntry::getMessage)
                .filter(message -> !message.matches(".*/api/v1/\\S+ - Failed to load resource.*"))
                .toList();
    }

    @Override
    public void close() {
        driver.quit();
    }
}
