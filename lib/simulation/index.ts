export type { BinaryOptions } from "./binaries";
export {
  type AmplitudeSampler,
  type DrawAmplitudesOptions,
  drawAmplitudes,
  type Population,
  type PopulationName,
  type PopulationSpec,
} from "./populations";
export { type SimulateOptions, type Simulation, simulate } from "./simulate";
export type { DetectorData, DetectorInput, Source } from "./types";
