package dev.ctouchfleet.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.opentest4j.AssertionFailedError;
import org.opentest4j.TestAbortedException;
import reactor.blockhound.BlockingOperationError;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

class TestingAidsTest {
  @Test
  void sleepOnAParallelSchedulerIsCaughtEvenWhenTheErrorIsSwallowed() {
    Throwable seen =
        Mono.fromCallable(() -> catchThrowable(() -> Thread.sleep(1)))
            .subscribeOn(Schedulers.parallel())
            .block(Duration.ofSeconds(30));

    assertThat(seen).isInstanceOf(BlockingOperationError.class);
    assertThatThrownBy(() -> new NoBlocking().afterEach(null)).hasCause(seen);
  }

  @Test
  void missingProgramSkipsOnADeskAndFailsInCi() {
    assertThatThrownBy(() -> Needs.check(false, "the program x", false))
        .isInstanceOf(TestAbortedException.class)
        .hasMessageContaining("needs the program x");
    assertThatThrownBy(() -> Needs.check(false, "the program x", true))
        .isInstanceOf(AssertionFailedError.class);
  }
}
