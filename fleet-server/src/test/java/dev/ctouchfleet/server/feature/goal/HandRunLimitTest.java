package dev.ctouchfleet.server.feature.goal;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ctouchfleet.server.platform.runtime.Heap;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import reactor.test.scheduler.VirtualTimeScheduler;

class HandRunLimitTest {
  private static final int MANY = (int) Heap.scaled(50_000);

  private final VirtualTimeScheduler time = VirtualTimeScheduler.create();
  private final HandRunLimit limit = new HandRunLimit(time);

  @Test
  void largeRunsUseUpTheRoomForHalfAnHour() {
    limit.admit(MANY, 1);
    limit.admit(MANY, 1);
    time.advanceTimeBy(Duration.ofMinutes(29));
    assertThatThrownBy(() -> limit.admit(MANY, 1))
        .hasMessageContaining("too often in the last 30m");

    time.advanceTimeBy(Duration.ofMinutes(2));
    limit.admit(3 * MANY, 1);
  }

  @Test
  void smallOnesAreCounted() {
    IntStream.range(0, 1_000).forEach(n -> limit.admit(1, 1));
    assertThatThrownBy(() -> limit.admit(1, 1)).hasMessageContaining("too often");
  }
}
