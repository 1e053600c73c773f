export {
  type DrawAmplitudesOptions,
  drawAmplitudes,
  type Population,
  type PopulationName,
  type PopulationSpec,
} from "./amplitudes";
export type { BinaryOptions } from "./populations/binaries";
export type { AmplitudeSampler } from "./populations/population";
export { type SimulateOptions, type Simulation, simulate } from "./simulate";
export type { Burst, DetectorData, DetectorInput, Source } from "./types";
