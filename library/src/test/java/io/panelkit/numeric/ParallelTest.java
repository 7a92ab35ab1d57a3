package io.panelkit.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Phaser;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ParallelTest {
  /** More than any other test asks for, so that this many threads are all that there are. */
  private static final int THREADS = 17 + Runtime.getRuntime().availableProcessors();

  @BeforeEach
  void setThreads() {
    System.setProperty("panelkit.threads", Integer.toString(THREADS));
  }

  @AfterEach
  void clearThreads() {
    System.clearProperty("panelkit.threads");
  }

  @Test
  void workGoesOnWhileEveryHelperIsBusyElsewhere() {
    Phaser gate = new Phaser(THREADS + 1);
    CompletableFuture<Void> other =
        CompletableFuture.runAsync(
            () ->
                Parallel.each(
                    THREADS,
                    task -> {
                      gate.arriveAndAwaitAdvance();
                      gate.arriveAndAwaitAdvance();
                    }));
    gate.arriveAndAwaitAdvance();
    List<Integer> squares = Parallel.map(100, i -> i * i);
    gate.arriveAndAwaitAdvance();
    other.join();
    assertThat(squares).isEqualTo(IntStream.range(0, 100).mapToObj(i -> i * i).toList());
  }

  @Test
  void failureLeavesEveryHelperFitForTheNextJob() {
    assertThatThrownBy(
            () ->
                Parallel.each(
                    1_000,
                    task -> {
                      throw new ArithmeticException("Failed.");
                    }))
        .isInstanceOf(ArithmeticException.class);
    Phaser together = new Phaser(THREADS);
    List<Boolean> interrupted =
        Parallel.map(
            THREADS,
            task -> {
              together.arriveAndAwaitAdvance();
              return Thread.currentThread().isInterrupted();
            });
    assertThat(interrupted).hasSize(THREADS).containsOnly(false);
  }
}
