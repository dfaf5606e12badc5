// Symmetric Toeplitz matrices, given by their first row.

/** Solves a positive definite one by Levinson's recursion (Golub and Van Loan, Matrix Computations, section 4.7). */
export function solveToeplitz(row: Float64Array, right: Float64Array): Float64Array {
  const { length } = right;
  const [solution, predictor] = [new Float64Array(length), new Float64Array(length)];
  predictor[0] = 1;
  let errorPower = row[0];
  for (let order = 0; order < length; order++) {
    let [predicted, reached] = [0, 0];
    for (let i = 0; i < order; i++) {
      predicted += predictor[i] * row[order - i];
      reached += solution[i] * row[order - i];
    }
    const reflection = -predicted / errorPower;
    for (let i = 0, j = order; order > 0 && i <= j; i++, j--) {
      const early = predictor[i] + reflection * predictor[j];
      predictor[j] += reflection * predictor[i];
      predictor[i] = early;
    }
    errorPower *= 1 - reflection ** 2;
    const step = (right[order] - reached) / errorPower;
    for (let i = 0; i <= order; i++) solution[i] += step * predictor[order - i];
  }
  return solution;
}

export function toeplitzTimes(row: Float64Array, values: Float64Array): Float64Array {
  return values.map((_, i) => {
    let total = 0;
    for (let j = 0; j < values.length; j++) total += row[Math.abs(i - j)] * values[j];
    return total;
  });
}
