package dev.ctouchfleet.server.feature.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.zxing.BinaryBitmap;
import com.google.zxing.RGBLuminanceSource;
import com.google.zxing.ReaderException;
import com.google.zxing.common.HybridBinarizer;
import com.google.zxing.qrcode.QRCodeReader;
import dev.ctouchfleet.server.RoomCalendars;
import dev.ctouchfleet.testing.LongProof;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WindowType;

/** Labels, a room's own page, holds and bookings. */
@LongProof
class RoomsInBrowserTest extends InBrowser {
  /** A zone in which it is now between noon and one, for the browser and the schedule. */
  private final String zone =
      "Etc/GMT%+d".formatted(ZonedDateTime.now(ZoneId.of("UTC")).getHour() - 12);

  @BeforeEach
  void switchOffAtSix() {
    server
        .call(
            "PUT /schedules/evening",
            "{'target':['all'],'steps':[{'set':'power','value':'off'}],'when':{'at':'18:00'},'timeZone':'%s'}"
                .formatted(zone))
        .ok();
  }

  @Test
  void printedLabelOpensThePageOnAPhoneInItsLanguage() throws IOException, ReaderException {
    browser.go("/rooms");
    browser.press("Make labels");
    browser.sees(".label", "hall", "lab", "Scan to keep it on");
    browser.driver.executeCdpCommand("Emulation.setEmulatedMedia", Map.of("media", "print"));
    String link =
        decode(
            browser.driver.findElement(By.cssSelector(".label")).getScreenshotAs(OutputType.BYTES));
    assertThat(browser.driver.findElement(By.tagName("nav")).isDisplayed()).isFalse();
    browser.driver.executeCdpCommand("Emulation.setEmulatedMedia", Map.of("media", ""));

    openTab();
    browser.driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", 360, "height", 740, "deviceScaleFactor", 1, "mobile", true));
    Map.of(
            "nl-BE",
            "hall gaat om 18:00 uit.",
            "de",
            "hall wird um 18:00 ausgeschaltet.",
            "es,fr-CH",
            "hall s’éteint à 18:00.")
        .forEach((languages, text) -> scan(link, languages, text));
    scan(link, "es", "hall goes off at 18:00.");
    assertThat(browser.text("button"))
        .isEqualTo("Keep it on until 19:00\nKeep it on until 20:00\nKeep it on until 22:00");
    assertThat(browser.driver.executeScript("return document.documentElement.scrollWidth"))
        .isEqualTo(360L);
    browser.loadAxe();
    assertThat(browser.accessibilityFaults()).isEmpty();
    browser.press("Keep it on until 20:00");
    browser.sees("main", "hall goes off at 20:00.", "Done");
    assertThat(server.get("/holds").findValuesAsString("id")).containsExactly("room-page.hall");

    browser.closeOtherWindows();
    browser.press("Withdraw the code of hall");
    browser.press("Withdraw");
    browser.seesNo("dialog");
    Browser.eventually(
        () ->
            assertThat(server.callAs(link.replaceFirst(".*#", ""), "GET /room", "").status())
                .isEqualTo(401));
    openTab();
    scan(link, "en", "This code does not work");
  }

  @Test
  void holdDialogKnowsThePowerOffAndTheHeaderEndsEveryHold() {
    openTab();
    browser.open(server.url(), "/#/displays/hall");
    browser.press("Hold");
    browser.sees("dialog", "Goes off at 18:00.");
    browser.set("Or until", LocalDate.now(ZoneId.of(zone)) + "T15:00");
    browser.press("Switch off when it ends or is lifted");
    browser.sees("dialog", "changes nothing");
    browser.press("Switch off when it ends or is lifted");
    browser.press("Keep on until 22:00, then switch off");
    browser.sees(".page-head", "On hold until today 22:00, then off");

    Instant soon = Instant.now().plusSeconds(2);
    server
        .call(
            "PUT /holds/ahead",
            "{'target':['all'],'from':'%s','until':'%s'}".formatted(soon, soon.plusSeconds(86_400)))
        .ok();
    browser.sees(".page-head", "On hold until tomorrow");
    browser.press("End hold");
    browser.sees("dialog", "End these 2 holds?", "switched off now");
    browser.press("End hold");
    Browser.eventually(() -> assertThat(hall.isOn()).isFalse());
    assertThat(server.get("/holds").path("items")).isEmpty();
  }

  @Test
  void bookingAndLimitAreAddedAndEditedWithoutLoss() {
    Instant start = Instant.now().truncatedTo(ChronoUnit.HOURS).plus(Duration.ofDays(1));
    try (RoomCalendars calendars =
        new RoomCalendars().publish("hall", start, start.plusSeconds(3_600))) {
      browser.go("/rooms");
      browser.press("New booking");
      browser.fill("Name", "hall");
      browser.fill("Calendar's address", calendars.urlOf("hall"));
      browser.choose("Add displays", "Hall");
      browser.press("Switch off afterwards, unless another event follows soon");
      browser.press("Save");
      browser.seesNo("dialog");
      browser.press("Edit");
      browser.choose("Switch on for each event", "5 minutes before");
      browser.press("Save");
      browser.sees("main", "on 5m before · off afterwards");
      browser.go("/schedules");
      browser.sees(".week", "Booking hall", "switched on, then off");
      server.call("DELETE /bookings/hall", "");
    }
    browser.go("/policies");
    browser.press("New policy");
    browser.fill("Name", "left-on");
    browser.choose("Setting", "Power");
    browser.choose("Kind of limit", "on for at most");
    browser.press("Save");
    browser.seesNo("dialog");
    browser.press("Edit");
    browser.fill("Time on", "3h");
    browser.press("Save");
    browser.sees("main", "Off after 3h on");
  }

  private void openTab() {
    browser.driver.switchTo().newWindow(WindowType.TAB);
    browser.driver.executeCdpCommand("Emulation.setTimezoneOverride", Map.of("timezoneId", zone));
  }

  private static void scan(String link, String languages, String expected) {
    browser.driver.get("about:blank");
    browser.driver.executeCdpCommand(
        "Emulation.setUserAgentOverride",
        Map.of("userAgent", "A phone", "acceptLanguage", languages));
    browser.driver.get(link);
    browser.sees("main", expected);
  }

  /** The code is random, and the reader misses some at one look. A phone takes many too. */
  private static String decode(byte[] png) throws IOException, ReaderException {
    BufferedImage label = ImageIO.read(new ByteArrayInputStream(png));
    for (int look = 7; look > 0; look--) {
      try {
        return decode(view(label, look));
      } catch (ReaderException missed) { // The next look may do.
      }
    }
    return decode(label);
  }

  /** Larger and turned by another quarter with each look. */
  private static BufferedImage view(BufferedImage label, int look) {
    double zoom = 1 + look / 4.0;
    int side = (int) (zoom * Math.max(label.getWidth(), label.getHeight()));
    BufferedImage view = new BufferedImage(side, side, BufferedImage.TYPE_INT_RGB);
    Graphics2D canvas = view.createGraphics();
    canvas.fillRect(0, 0, side, side);
    canvas.rotate(look * Math.PI / 2, side / 2.0, side / 2.0);
    canvas.scale(zoom, zoom);
    canvas.setRenderingHint(
        RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BILINEAR);
    canvas.drawImage(label, 0, 0, null);
    return view;
  }

  private static String decode(BufferedImage image) throws ReaderException {
    int width = image.getWidth();
    int[] pixels = image.getRGB(0, 0, width, image.getHeight(), null, 0, width);
    return new QRCodeReader()
        .decode(
            new BinaryBitmap(
                new HybridBinarizer(new RGBLuminanceSource(width, image.getHeight(), pixels))))
        .getText();
  }
}
