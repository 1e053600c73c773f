import type { Study } from "./study";

/** The densities, in sources per bin, of Figures 5, 7 and 8. */
export const DENSITY_GRID: readonly number[] = [1 / 32, 0.1, 0.3, 1, 3, 10, 30, 100];

const PAPER_SIZE = { realizations: 256, seed: 1 };

/** The studies behind the paper's figures, at its 256 realizations. data/ holds their rows. */
export const PAPER_STUDIES: Readonly<
  Record<"figure4" | "figure5", Study & { kind: "signal" }> &
    Record<"figure7" | "figure8" | "figure9" | "figure10", Study>
> = {
  figure4: {
    kind: "signal",
    population: ["uniform", "gaussian"],
    bins: [32, 64, 128, 256, 512, 1024, 2048],
    density: 10,
    snr: 2,
    ...PAPER_SIZE,
  },
  figure5: { kind: "signal", population: "uniform", bins: 128, density: DENSITY_GRID, snr: 2, ...PAPER_SIZE },
  figure7: { population: ["uniform", "gaussian", "binaries"], bins: 32, density: DENSITY_GRID, snr: 2, ...PAPER_SIZE },
  figure8: { population: "binaries", bins: 32, density: DENSITY_GRID, snr: 2, ...PAPER_SIZE },
  figure9: { population: "binaries", bins: [8, 16, 32, 64, 128, 256], density: 1, snr: 2, ...PAPER_SIZE },
  figure10: { population: "binaries", bins: 32, density: 1, snr: [0.5, 1, 1.5, 2, 3, 4], ...PAPER_SIZE },
};
