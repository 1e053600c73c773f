/** The lower triangular L with L Lᵀ = `matrix`, both row by row. `matrix` must be positive definite. */
export function cholesky(matrix: Float64Array, size: number): Float64Array {
  const lower = new Float64Array(size * size);
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      let rest = matrix[row * size + column];
      for (let k = 0; k < column; k++) rest -= lower[row * size + k] * lower[column * size + k];
      // The floor only matters when rounding has eaten a pivot.
      if (column === row) lower[row * size + row] = Math.sqrt(Math.max(rest, 1e-14 * matrix[row * size + row]));
      else lower[row * size + column] = rest / lower[column * size + column];
    }
  }
  return lower;
}

/** The shape of a Gaussian: its mean, and the Cholesky factor of its covariance. */
export interface Ellipsoid {
  centre: Float64Array;
  axes: Float64Array;
}

/** ln det of the axes, which is half ln det of the covariance. */
export function lnVolume({ centre, axes }: Ellipsoid): number {
  let sum = 0;
  for (let i = 0; i < centre.length; i++) sum += Math.log(axes[i * (centre.length + 1)]);
  return sum;
}

const whitened = new Float64Array(16);

/** The squared distance of `point` from the centre, in standard deviations. For up to 16 dimensions. */
export function squaredDistance({ centre, axes }: Ellipsoid, point: Float64Array): number {
  const size = centre.length;
  let sum = 0;
  for (let row = 0; row < size; row++) {
    let rest = point[row] - centre[row];
    for (let k = 0; k < row; k++) rest -= axes[row * size + k] * whitened[k];
    rest /= axes[row * size + row];
    whitened[row] = rest;
    sum += rest * rest;
  }
  return sum;
}
