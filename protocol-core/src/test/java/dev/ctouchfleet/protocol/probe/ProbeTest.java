package dev.ctouchfleet.protocol.probe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ctouchfleet.protocol.Address;
import dev.ctouchfleet.protocol.AsciiOption;
import dev.ctouchfleet.protocol.Model;
import dev.ctouchfleet.protocol.Models;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.Value;
import dev.ctouchfleet.protocol.codec.Request;
import dev.ctouchfleet.protocol.line.DisplaySpec;
import dev.ctouchfleet.protocol.line.LinkException;
import dev.ctouchfleet.protocol.sim.Fault;
import dev.ctouchfleet.protocol.sim.SimulatedDisplay;
import dev.ctouchfleet.protocol.sim.SimulatedLine;
import dev.ctouchfleet.protocol.sim.SimulatedNetwork;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;
import reactor.test.scheduler.VirtualTimeScheduler;

class ProbeTest {
  private static final String CABLE = "serial:COM3";
  private static final String GATEWAY = "gateway://192.0.2.1:4001";

  private final VirtualTimeScheduler time = VirtualTimeScheduler.create();
  private final SimulatedNetwork network = new SimulatedNetwork(time);
  private Models models = Models.builtIn();

  @Test
  void findsBaudRateSetIdsAndModelsWithDeclaredReadsOnly() {
    add("series-2015", CABLE, 3);
    add("riva-r2", CABLE, 7).baud(38400);

    List<ProbeEvent.Found> found = found(probe(CABLE));

    assertThat(found)
        .map(each -> each.address() + " " + each.setId())
        .containsExactly("serial:COM3?baud=38400 3", "serial:COM3?baud=38400 7");
    assertThat(found.get(0).models()).map(Model::id).containsExactly("series-2015");
    assertThat(found.get(0).settings()).contains(Setting.KEY_LOCK).doesNotContain(Setting.FREEZE);
    assertThat(found.get(1).models())
        .map(Model::id)
        .contains("riva-r2", "leddura-2share")
        .doesNotContain("laser");
    assertThat(line(CABLE).requests())
        .allMatch(
            request ->
                request.kind() == Request.Kind.READ
                    && request.command() >= 0x11
                    && request.command() <= 0x1C);
    assertThat(network.earlyRequests()).isZero();
  }

  @Test
  void goesOnToTheNeighboursOfTheFirstIdAtAnUnusualBaudRate() {
    add("riva-r2", CABLE + "?baud=2400", 1);
    add("riva-r2", CABLE + "?baud=2400", 2);

    assertThat(found(probe(CABLE))).map(ProbeEvent.Found::setId).containsExactly(1, 2);
  }

  @Test
  void ownPortGivesAwayItsSetIdAtTheFirstCall() {
    add("riva-r2", "tcp://192.0.2.1", 77);

    List<ProbeEvent> events = finish(probe("tcp://192.0.2.1").run());

    assertThat(events)
        .hasSize(2)
        .last()
        .isInstanceOfSatisfying(
            ProbeEvent.Found.class, found -> assertThat(found.setId()).isEqualTo(77));
  }

  @Test
  void leavesADisplayInStandbyAsleepAndRulesNoModelOut() {
    SimulatedDisplay asleep = add("laser", GATEWAY, 1).byRemote(Setting.POWER, Value.OFF);

    ProbeEvent.Found found = found(probe(GATEWAY)).get(0);

    assertThat(found.standby()).isTrue();
    assertThat(found.models()).map(Model::id).contains("laser", "riva-r2");
    assertThat(asleep.isOn()).isFalse();
  }

  @Test
  void lateReplyHoldsTheLine() {
    add("laser", GATEWAY, 1);
    line(GATEWAY).latency(Duration.ofMillis(200)).faults().once(Fault.ECHO, Fault.DOUBLE_REPLY);

    assertThat(found(probe(GATEWAY)).get(0).settings()).contains(Setting.BACKLIGHT);
    assertThat(network.earlyRequests()).isZero();
  }

  @Test
  void saysNothingInAsciiUnlessAModelOptsIntoReads() {
    Model readable =
        models
            .get("lcd-interactive")
            .extend("readable")
            .ascii(Set.of(AsciiOption.READABLE))
            .build();
    network.add(DisplaySpec.of(readable, CABLE, 2));

    List<ProbeEvent> events = finish(probe(CABLE).run());
    assertThat(events).hasSize(90).contains(new ProbeEvent.Trying(57600, 10, 79, 90));
    assertThat(line(CABLE).requests()).isEmpty();

    models = models.with(readable);
    assertThat(found(probe(CABLE)).get(0).models()).containsExactly(readable);
    assertThat(line(CABLE).requests()).allMatch(request -> request.kind() == Request.Kind.READ);
  }

  @ParameterizedTest
  @CsvSource({
    "cactus, serial:COM3, 3, cactus veneer-2 clevertouch",
    "clevertouch, tcp://192.0.2.1:4664, 2, cactus veneer-2 clevertouch",
    "veneer-2, tcp://192.0.2.1:9, 1, cactus veneer-2 clevertouch",
    "pjlink, tcp://192.0.2.1:4352, 1, pjlink",
    "pjlink, tcp://192.0.2.1:9, 1, pjlink"
  })
  void findsTheOtherDialectsByReadsOnly(String model, String address, int setId, String fitting) {
    add(model, address, setId);

    ProbeEvent.Found found = found(probe(address)).get(0);

    assertThat(found.setId()).isEqualTo(setId);
    assertThat(found.models()).map(Model::id).containsExactly(fitting.split(" ", -1));
    assertThat(found.settings()).contains(Setting.POWER, Setting.MUTE, Setting.INPUT);
    assertThat(line(address).requests()).allMatch(request -> request.kind() == Request.Kind.READ);
    assertThat(network.earlyRequests()).isZero();
  }

  @Test
  void knowsAProjectorThatWantsAPasswordByItsGreetingAndTriesNone() {
    add("pjlink", "tcp://192.0.2.1", 1).projector().password("secret", true);

    assertThat(found(probe("tcp://192.0.2.1:4352")))
        .singleElement()
        .matches(ProbeEvent.Found::wantsPassword);
    assertThat(line("tcp://192.0.2.1:4352").requests()).isEmpty();
  }

  @Test
  void knowsAProjectorThatHangsUpAfterItsFirstReply() {
    add("pjlink", "tcp://192.0.2.1", 1);
    line("tcp://192.0.2.1:4352").faults().once(Fault.SPLIT_REPLY, Fault.RESET_BEFORE_REPLY);

    assertThat(found(probe("tcp://192.0.2.1:4352")))
        .flatMap(ProbeEvent.Found::models)
        .map(Model::id)
        .containsExactly("pjlink");
  }

  @Test
  void skipsTheForbiddenSetIds() {
    add("laser", GATEWAY, 139);

    assertThat(finish(probe(GATEWAY).setIds(List.of(138, 139, 169)).run())).hasSize(2);
  }

  @Test
  void quotesAGatewayThatTurnsItAway() {
    add("laser", GATEWAY, 1);
    line(GATEWAY).faults().once(Fault.GATEWAY_BUSY);

    assertThatThrownBy(() -> found(probe(GATEWAY)))
        .hasCauseInstanceOf(LinkException.class)
        .hasMessageContaining("\"Port already in use\"");
  }

  @Test
  void rawCollectsWhatComesBackAndFreesThePort() {
    add("riva-r2", CABLE, 1);
    Flux<String> exchange =
        Raw.exchange(
                network,
                Address.parse(CABLE),
                9600,
                HexFormat.of().parseHex("a97701008a"),
                Duration.ofSeconds(1),
                time)
            .map(HexFormat.of()::formatHex);

    assertThat(finish(exchange.repeat(1))).containsExactly("a94e0177018a", "a94e0177018a");
  }

  @Test
  void rawSaysSoWhenItsBytesWereNotSent() {
    add("laser", GATEWAY, 1);
    line(GATEWAY).faults().once(Fault.GATEWAY_BUSY);

    StepVerifier.create(
            Raw.exchange(
                network, Address.parse(GATEWAY), 0, new byte[1], Duration.ofSeconds(1), time))
        .assertNext(
            bytes ->
                assertThat(bytes).asString(StandardCharsets.US_ASCII).startsWith("Port already"))
        .expectError(LinkException.class)
        .verify(Duration.ofSeconds(30));
  }

  private SimulatedDisplay add(String model, String address, int setId) {
    return network.add(DisplaySpec.of(models.get(model), address, setId));
  }

  private SimulatedLine line(String address) {
    return network.line(Address.parse(address));
  }

  private Probe probe(String address) {
    return Probe.of(network, Address.parse(address), models).scheduler(time);
  }

  private List<ProbeEvent.Found> found(Probe probe) {
    return finish(probe.run().ofType(ProbeEvent.Found.class));
  }

  private <T> List<T> finish(Flux<T> flux) {
    CompletableFuture<List<T>> all = flux.collectList().toFuture();
    time.advanceTimeBy(Duration.ofMinutes(5));
    return all.getNow(null);
  }
}
