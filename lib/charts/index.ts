export { bayesFactors, evidenceByCount } from "./bayes-factors";
export { type CrossPowerOptions, crossPower, type FrequencyAxis, signalAndNoise } from "./spectra";
export type { Chart, ChartOptions } from "./theme";
