package dev.ctouchfleet.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Value;
import dev.ctouchfleet.protocol.sim.SimulatedDisplay;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class JobCommandsTest extends WithServer {
  @Test
  void setReachesTheTargetAndGetReadsItBack() {
    SimulatedDisplay one = server.add("lab-1", "riva-r2", "science");
    SimulatedDisplay two = server.add("lab-2", "riva-r2", "science");

    assertThat(shell.ok("set volume 20 input=hdmi2 --to group:science --to not:lab-2").rows())
        .containsExactly("lab-1: set volume 20: confirmed", "lab-1: set input hdmi2: confirmed");

    assertThat(List.of(one.value(Setting.VOLUME), two.value(Setting.VOLUME)))
        .containsExactly(Value.of(20), Value.of(25));
    assertThat(shell.ok("get volume --to lab-1").out()).isEqualToNormalizingNewlines("20\n");
    assertThat(shell.ok("get volume input --to all").rows())
        .containsExactly("DISPLAY  VOLUME  INPUT", "lab-1  20  hdmi2", "lab-2  25  hdmi1");
    assertThat(shell.ok("press menu down --to lab-2 --json").json().path("state").asString())
        .isEqualTo("done");
    assertThat(two.keys()).containsExactly(Value.of("menu"), Value.of("down"));
  }

  @Test
  void failuresAreGroupedByCauseAndCanBeRetriedAndLookedUp() {
    server.add("good", "riva-r2");
    SimulatedDisplay dead = server.add("dead-1", "riva-r2");
    server.add("dead-2", "riva-r2");
    unplug("dead-1");
    unplug("dead-2");

    Shell.Ran ran = shell.start("set volume 7 --to all").endsWith(1);
    assertThat(ran.rows())
        .containsExactly(
            "Job 1: set volume 7 on 3 displays",
            "1 confirmed",
            "2 unreachable: it is unplugged",
            "dead-1, dead-2");
    assertThat(ran.err()).contains("job retry 1");

    server.line("dead-1").plugIn();
    server.line("dead-2").plugIn();
    assertThat(shell.ok("job retry 1").rows())
        .containsExactly("Job 2: set volume 7 on 2 displays", "2 confirmed");
    assertThat(dead.value(Setting.VOLUME)).isEqualTo(Value.of(7));

    assertThat(shell.ok("job show 1").rows())
        .contains("dead-1  unreachable  it is unplugged", "good  confirmed  7");
    assertThat(shell.ok("job list --outcome unreachable --since 1h").rows())
        .hasSize(2)
        .last()
        .asString()
        .startsWith("1  ");
    assertThat(shell.ok("job list --limit 1").err()).contains("--before 2");
    assertThat(shell.ok("job list --display good --csv").rows())
        .hasSize(2)
        .last()
        .asString()
        .contains("set volume 7,good,confirmed");
  }

  @Test
  void anUnsupportedStepFailsOnlyIfNoDisplaySupportsIt() {
    server.add("new", "riva-r2");
    server.add("old", "laser");

    assertThat(shell.ok("set freeze on --to all").rows())
        .contains("1 unsupported: laser has no freeze");
    shell.fails(1, "set volume=5 freeze=on --to old");
    shell.fails(1, "set freeze on --to old --dry-run");
  }

  @Test
  void dryRunShowsTheCapAndSendsNothing() {
    SimulatedDisplay display = server.add("a", "riva-r2");
    shell.ok("policy add quiet --to all --max volume=40");

    assertThat(shell.ok("set volume 90 --to a --dry-run").out())
        .contains("lower", "set volume 40", "quiet");
    assertThat(display.value(Setting.VOLUME)).isEqualTo(Value.of(25));
  }

  @Test
  void switchingManyOffAsksOnATerminalOnly() {
    List<SimulatedDisplay> displays =
        IntStream.range(0, 5).mapToObj(i -> server.add("d" + i, "laser")).toList();
    shell.ok("schedule add off --once 2h --to all --set power=off");
    shell.onTerminal = true;

    assertThat(shell.typing("\n").fails(1, "set power OFF --to all"))
        .contains("Switch 5 displays off at " + server.url() + "?");
    assertThat(shell.typing("no\n").fails(1, "schedule run off")).contains("nothing was sent");
    assertThat(displays).allMatch(SimulatedDisplay::isOn);

    shell.typing("y\n").ok("set power off --to all");
    assertThat(displays).noneMatch(SimulatedDisplay::isOn);
    assertThat(shell.ok("schedule run off --yes").err()).doesNotContain("?");
    shell.onTerminal = false;
    assertThat(shell.ok("set power off --to all").err()).isEmpty();
  }

  @Test
  void interruptCancelsTheJobAndStillReports() {
    SimulatedDisplay display = server.add("a", "riva-r2");
    shell.ok("schedule add slow --once 2h --to a --set volume=1 --wait 30m --set volume=2");

    Shell.Ran ran = shell.start("schedule run slow");
    Shell.eventually(() -> assertThat(display.value(Setting.VOLUME)).isEqualTo(Value.of(1)));

    assertThat(ran.interrupt().endsWith(1).out()).contains("set volume 2: cancelled");
    assertThat(server.get("/jobs/1").path("state").asString()).isEqualTo("cancelled");

    assertThat(shell.ok("schedule run slow --no-wait").rows()).containsExactly("2");
    assertThat(shell.ok("job cancel 2").out()).contains("set volume 2: cancelled");
  }

  @Test
  void wrongInputNamesTheCauseAndStartsNoJob() {
    server.add("a", "riva-r2");

    assertThat(shell.fails(2, "set volume 101 --to a")).contains("from 0 to 100");
    assertThat(shell.fails(2, "set input telly --to a"))
        .startsWith("ctouch-fleet: unknown input")
        .contains("hdmi1");
    assertThat(shell.fails(2, "set volume 5 --to group:nobody")).contains("nobody");
    assertThat(shell.fails(2, "set volume 5")).contains("--to all");
    assertThat(shell.fails(2, "set volume --to a")).contains("volume needs a value");
    assertThat(shell.fails(2, "set volume 5 --to a --set-id 2")).contains("needs --address");
    assertThat(server.get("/jobs").path("items")).isEmpty();
  }

  @Test
  void watchReportsChangesAndOutlivesARestart() {
    SimulatedDisplay display = server.add("a", "riva-r2");
    Shell.eventually(
        () -> assertThat(shell.ok("status").out()).containsPattern("a +on +25 +off +hdmi1"));
    Shell.Ran watch = shell.start("watch").awaitOut("1 display: 1 on");

    display.byRemote(Setting.VOLUME, Value.of(61));
    watch.awaitOut("a: volume 25 -> 61");

    server.close();
    Shell.eventually(() -> assertThat(watch.err()).contains("lost the server"));
    display.byRemote(Setting.VOLUME, Value.of(62));
    server.start();
    watch.awaitOut(" 62");

    server.close();
    watch.interrupt().endsWith(0);
    assertThat(shell.fails(3, "watch")).contains("cannot reach the server", "CTOUCH_FLEET_DATA");
  }

  /** A set that meets the reset would end unconfirmed. */
  private void unplug(String display) {
    server.line(display).unplug();
    server.line(display).plugged().filter(plugged -> !plugged).blockFirst(Duration.ofSeconds(30));
  }
}
