package org.queuecast.solver;

/** Vectors and row-major square blocks of {@link Lanes} values, with one row for each phase. */
final class Blocks {
  private Blocks() {}

  /** Sets x = constant + rates × vector, for real constants and mostly zero real rates. */
  static void applyRates(double[][] x, double[] constant, double[] rates, double[][] vector) {
    int phases = x.length;
    for (int i = 0; i < phases; i++) {
      boolean begun = false;
      for (int j = 0; j < phases; j++) {
        double rate = rates[i * phases + j];
        if (rate != 0 && begun) {
          Lanes.addScaled(x[i], rate, vector[j]);
        } else if (rate != 0) {
          Lanes.setScaled(x[i], constant[i], rate, vector[j]);
          begun = true;
        }
      }
      if (!begun) {
        Lanes.set(x[i], constant[i]);
      }
    }
  }

  /** Adds rates × vector to x, for mostly zero real rates. */
  static void addRates(double[][] x, double[] rates, double[][] vector) {
    int phases = x.length;
    for (int i = 0; i < phases; i++) {
      for (int j = 0; j < phases; j++) {
        if (rates[i * phases + j] != 0) {
          Lanes.addScaled(x[i], rates[i * phases + j], vector[j]);
        }
      }
    }
  }

  /** Adds one block or vector to another. */
  static void add(double[][] x, double[][] more) {
    for (int k = 0; k < x.length; k++) {
      Lanes.addScaled(x[k], 1, more[k]);
    }
  }

  /** Returns rates × block, for mostly zero real rates. */
  static double[][] ratesTimes(double[] rates, double[][] block, int phases) {
    double[][] product = Lanes.allocate(block.length);
    for (int j = 0; j < phases; j++) {
      addRates(column(product, j, phases), rates, column(block, j, phases));
    }
    return product;
  }

  /** Returns a block times a block or a vector. */
  static double[][] times(double[][] block, double[][] other, int phases) {
    double[][] product = Lanes.allocate(other.length);
    for (int j = 0; j < other.length / phases; j++) {
      double[][] x = column(product, j, phases);
      addProduct(x, x, block, column(other, j, phases));
    }
    return product;
  }

  /** Returns a column, which shares the block's storage. */
  private static double[][] column(double[][] block, int j, int phases) {
    double[][] column = new double[phases][];
    for (int i = 0; i < phases; i++) {
      column[i] = block[i * (block.length / phases) + j];
    }
    return column;
  }

  /** Sets x = y + block × vector. */
  static void addProduct(double[][] x, double[][] y, double[][] block, double[][] vector) {
    int phases = x.length;
    for (int i = 0; i < phases; i++) {
      double[] sum = y[i];
      int row = i * phases;
      for (int j = 0; j + 1 < phases; j += 2) {
        Lanes.addProducts(x[i], sum, block[row + j], vector[j], block[row + j + 1], vector[j + 1]);
        sum = x[i];
      }
      if (phases % 2 == 1) {
        Lanes.addProduct(x[i], sum, block[row + phases - 1], vector[phases - 1]);
      }
    }
  }

  /** Replaces A by the inverse of −A. A must be diagonally dominant, as there is no pivoting. */
  static void invertNegated(double[][] a, int phases) {
    for (int p = 0; p < phases; p++) {
      double[] pivot = a[p * phases + p];
      Lanes.negativeReciprocal(pivot);
      for (int j = 0; j < phases; j++) {
        if (j != p) {
          Lanes.multiply(a[p * phases + j], pivot);
        }
      }
      for (int i = 0; i < phases; i++) {
        if (i == p) {
          continue;
        }
        double[] factor = a[i * phases + p];
        for (int j = 0; j < phases; j++) {
          if (j != p) {
            Lanes.addProduct(a[i * phases + j], a[i * phases + j], factor, a[p * phases + j]);
          }
        }
        Lanes.multiply(factor, pivot);
      }
    }
  }
}
