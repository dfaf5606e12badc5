/** Factors a symmetric positive definite matrix, given by rows. Only the lower triangle is read. */
export function choleskyFactor(matrix: Float64Array, size: number): Float64Array {
  const lower = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = matrix[i * size + j];
      for (let k = 0; k < j; k++) rest -= lower[i * size + k] * lower[j * size + k];
      lower[i * size + j] = i === j ? Math.sqrt(rest) : rest / lower[j * size + j];
    }
  }
  return lower;
}

/** What solves such a matrix for any right-hand side. A singular one gives NaN or infinities. */
export function choleskySolver(matrix: Float64Array, size: number): (right: ArrayLike<number>) => Float64Array {
  return solverOf(choleskyFactor(matrix, size), size);
}

/** The same, from its factor. */
export function solverOf(lower: Float64Array, size: number): (right: ArrayLike<number>) => Float64Array {
  return (right) => {
    const x = Float64Array.from(right);
    for (let i = 0; i < size; i++) {
      for (let k = 0; k < i; k++) x[i] -= lower[i * size + k] * x[k];
      x[i] /= lower[i * size + i];
    }
    for (let i = size - 1; i >= 0; i--) {
      for (let k = i + 1; k < size; k++) x[i] -= lower[k * size + i] * x[k];
      x[i] /= lower[i * size + i];
    }
    return x;
  };
}
