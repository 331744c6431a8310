package org.queuecast.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

class LaplaceSolverTest {
  private record RandomChain(
      int levels, double[][] switching, double[] arrivals, double service, double[] drop)
      implements LevelChain {
    static RandomChain draw(Random random, double rate, double load, int levels) {
      int phases = 1 + random.nextInt(3);
      double[][] switching = new double[phases][];
      Arrays.setAll(
          switching, i -> random.doubles(phases).map(u -> Math.pow(10, 3 * u - 2)).toArray());
      int early = random.nextBoolean() ? levels : random.nextInt(levels);
      double[] drop =
          IntStream.range(0, levels)
              .mapToDouble(n -> n == levels - 1 ? 1 : n >= early ? random.nextDouble() : 0)
              .toArray();
      return new RandomChain(
          levels,
          switching,
          random.doubles(phases).map(u -> 2 * u * load * rate).toArray(),
          rate,
          drop);
    }

    @Override
    public int phases() {
      return arrivals.length;
    }

    @Override
    public void fill(int level, LevelRates rates) {
      for (int i = 0; i < phases(); i++) {
        System.arraycopy(switching[i], 0, rates.local, i * phases(), phases());
        rates.up[i * phases() + i] = arrivals[i] * (1 - drop[level]);
        rates.down[i * phases() + i] = level > 0 ? service : 0;
        rates.losing[i] = lost(level, i);
      }
    }

    double lost(int level, int phase) {
      return arrivals[phase] * drop[level];
    }

    List<Reward> rewards() {
      return List.of(this::lost, (level, phase) -> level);
    }
  }

  /**
   * Returns exp(Gt) by scaling and squaring. One more state sums the losses, or absorbs the first.
   */
  private static DMatrixRMaj exponential(RandomChain chain, double time, boolean absorbing) {
    int phases = chain.phases();
    int states = chain.levels() * phases;
    DMatrixRMaj g = new DMatrixRMaj(states + 1, states + 1);
    for (int state = 0; state < states; state++) {
      int level = state / phases;
      int i = state % phases;
      for (int j = 0; j < phases; j++) {
        g.set(state, level * phases + j, j == i ? 0 : chain.switching[i][j]);
      }
      if (level > 0) {
        g.set(state, state - phases, chain.service);
      }
      if (level < chain.levels - 1) {
        g.set(state, state + phases, chain.arrivals[i] - chain.lost(level, i));
      }
      g.set(
          state,
          state,
          -CommonOps_DDRM.elementSum(CommonOps_DDRM.extractRow(g, state, null))
              - (absorbing ? chain.lost(level, i) : 0));
      g.set(state, states, chain.lost(level, i));
    }
    int squarings = Math.max(0, Math.getExponent(CommonOps_DDRM.elementMaxAbs(g) * time) + 3);
    CommonOps_DDRM.scale(Math.scalb(time, -squarings), g);
    DMatrixRMaj sum = CommonOps_DDRM.identity(states + 1);
    DMatrixRMaj term = sum.copy();
    for (int k = 1; k < 18; k++) {
      term = CommonOps_DDRM.mult(1.0 / k, term, g, null);
      CommonOps_DDRM.addEquals(sum, term);
    }
    for (int k = 0; k < squarings; k++) {
      sum = CommonOps_DDRM.mult(sum, sum, null);
      // Squaring doubles the rounding error in each row's sum, so restore it.
      int columns = absorbing ? states + 1 : states;
      for (int row = 0; row < states; row++) {
        double total =
            Arrays.stream(sum.data, row * (states + 1), row * (states + 1) + columns).sum();
        for (int column = 0; column < columns; column++) {
          sum.set(row, column, sum.get(row, column) / total);
        }
      }
    }
    return sum;
  }

  private static void assertMatchesDense(RandomChain chain, double time) {
    Transient table = new LaplaceSolver(chain.phases()).solve(chain, chain.rewards(), time);
    DMatrixRMaj whole = exponential(chain, time, false);
    DMatrixRMaj absorbed = exponential(chain, time, true);
    int states = table.anyLoss.length;
    double mostLosses = Arrays.stream(table.until[0]).max().orElseThrow();
    for (int state = 0; state < states; state++) {
      int row = state;
      double queue =
          IntStream.range(0, states)
              .mapToDouble(to -> whole.get(row, to) * (to / chain.phases()))
              .sum();
      assertThat(table.at[1][state]).isCloseTo(queue, within(1e-6 * queue + 1e-9 * chain.levels));
      assertThat(table.until[0][state])
          .isCloseTo(
              whole.get(state, states),
              within(1e-6 * whole.get(state, states) + 2e-9 * mostLosses + 1e-9));
      assertThat(table.anyLoss[state])
          .isCloseTo(
              absorbed.get(state, states), within(1e-6 * absorbed.get(state, states) + 1e-9));
    }
  }

  @Test
  void matchesADenseExponentialFromOneToTenMillionPacketsASecond() {
    Random random = new Random(1);
    for (int power = 0; power <= 7; power++) {
      for (double load : new double[] {0, 0.01, 0.9, 5}) {
        for (double time : new double[] {0.01, 1, 60}) {
          assertMatchesDense(
              RandomChain.draw(random, Math.pow(10, power), load, 2 + random.nextInt(30)), time);
        }
      }
    }
  }

  @Test
  void resolvesAQueueThatFillsAlmostDeterministically() {
    double[] tail = new double[301];
    tail[300] = 1;
    assertMatchesDense(
        new RandomChain(301, new double[][] {{0}}, new double[] {1e6}, 1e4, tail), 3.3e-4);
  }

  @Test
  void solvingInSegmentsChangesNothing() {
    Random random = new Random(2);
    for (int trial = 0; trial < 40; trial++) {
      RandomChain chain = RandomChain.draw(random, 100, 1, 2 + random.nextInt(40));
      Transient whole = new LaplaceSolver(chain.phases(), 64).solve(chain, chain.rewards(), 1);
      Transient cut =
          new LaplaceSolver(chain.phases(), 2 + random.nextInt(7)).solve(chain, chain.rewards(), 1);
      assertThat(cut).usingRecursiveComparison().isEqualTo(whole);
    }
  }

  @Test
  void halvingALongChainAgreesWithEliminatingItLevelByLevel() {
    Random random = new Random(3);
    for (int trial = 0; trial < 30; trial++) {
      int levels = 400 + random.nextInt(300);
      RandomChain drawn =
          RandomChain.draw(random, Math.pow(10, trial % 8), 0.2 + 2 * random.nextDouble(), levels);
      int early = random.nextBoolean() ? levels : random.nextInt(levels);
      Arrays.setAll(drawn.drop, n -> n == levels - 1 ? 1 : n >= early ? 0.1 : 0);
      // Drops that differ in their last digits leave no two levels equal.
      double[] uneven = drawn.drop.clone();
      Arrays.setAll(
          uneven, n -> n == levels - 1 ? 1 : uneven[n] * (1 + 1e-15 * (n % 2)) + 1e-200 * (n % 2));
      RandomChain levelByLevel =
          new RandomChain(levels, drawn.switching, drawn.arrivals, drawn.service, uneven);
      assertThat(Runs.of(drawn)).isPresent();
      assertThat(Runs.of(levelByLevel)).isEmpty();
      double time = Math.pow(10, 3 * random.nextDouble() - 1);
      LaplaceSolver solver = new LaplaceSolver(drawn.phases());
      Transient halved = solver.estimate(drawn, drawn.rewards(), time);
      Transient eliminated = solver.estimate(levelByLevel, drawn.rewards(), time);
      assertClose(halved.at[1], eliminated.at[1]);
      assertClose(halved.until[0], eliminated.until[0]);
      assertClose(halved.anyLoss, eliminated.anyLoss);
    }
  }

  /**
   * Its levels are equal, or if uneven differ in their last digits. Arrivals may change the phase.
   */
  private record ShiftingChain(int levels, int phases, double load, boolean uneven)
      implements LevelChain {
    @Override
    public void fill(int level, LevelRates rates) {
      boolean full = level == levels - 1;
      for (int i = 0; i < phases; i++) {
        double arrivals = 1000 * load * (i + 1) / phases;
        rates.local[i * phases + (i + 1) % phases] = 3;
        rates.up[i * phases + i] += full ? 0 : 0.9 * arrivals;
        rates.up[i * phases + (i + 2) % phases] += full ? 0 : 0.1 * arrivals;
        rates.down[i * phases + i] =
            level == 0 ? 0 : 1000 * (1 + (uneven ? 1e-15 * (level % 2) : 0));
        rates.losing[i] = full ? arrivals : 0;
      }
    }
  }

  @Test
  void repeatedStretchesGiveTheSameForLinearRewardsAndOthers() {
    List<Reward> rewards =
        List.of(
            (level, phase) -> 0.3 * level * (phase + 1) + 7,
            (level, phase) -> level * level,
            (level, phase) -> level % 7 == 0 ? 1 : 0,
            (level, phase) -> phase,
            (level, phase) -> 5000 - level);
    Random random = new Random(4);
    for (int phases = 1; phases <= 5; phases++) {
      LaplaceSolver solver = new LaplaceSolver(phases);
      for (int levels : new int[] {250 + random.nextInt(200), 500 + random.nextInt(2500)}) {
        double load = 0.5 + 1.5 * random.nextDouble();
        ShiftingChain even = new ShiftingChain(levels, phases, load, false);
        double[] nodes = new double[2 * Lanes.WIDTH];
        Arrays.fill(nodes, 1);
        Repeats repeats =
            Repeats.within(new Stretches(Runs.of(even).orElseThrow(), nodes, phases).whole(false))
                .orElseThrow();
        assertThat(repeats.isLinear(rewards.get(0), phases)).isTrue();
        assertThat(repeats.isLinear(rewards.get(1), phases)).isFalse();

        Transient halved = solver.estimate(even, rewards, 2);
        Transient eliminated =
            solver.estimate(new ShiftingChain(levels, phases, load, true), rewards, 2);
        for (int r = 0; r < rewards.size(); r++) {
          Reward reward = rewards.get(r);
          double largest =
              IntStream.range(0, levels)
                  .mapToDouble(level -> reward.at(level, even.phases - 1))
                  .max()
                  .orElseThrow();
          assertClose(halved.at[r], eliminated.at[r], 1e-10 * largest);
          assertClose(halved.until[r], eliminated.until[r], 2e-10 * largest);
        }
        assertClose(halved.anyLoss, eliminated.anyLoss, 1e-10);
      }
    }
  }

  /** The tolerance is that against the dense exponential. */
  private static void assertClose(double[] got, double[] expected) {
    assertClose(got, expected, 2e-9 * Arrays.stream(expected).max().orElseThrow());
  }

  private static void assertClose(double[] got, double[] expected, double noise) {
    for (int state = 0; state < got.length; state++) {
      assertThat(got[state])
          .isCloseTo(expected[state], within(1e-6 * Math.abs(expected[state]) + noise));
    }
  }

  @Test
  void aCoarseGridKeepsTheTailOfMm1k() {
    LevelGrid grid = new LevelGrid(500, 20);
    LevelChain chain = grid.chain(level -> 0.98, 100);
    assertThat(SteadySolver.solve(chain)[grid.levels() - 1][0])
        .isCloseTo(BirthDeath.full(0.98, 500), withinPercentage(1e-6));
  }
}
