export {
  type AnalyzeOptions,
  analyzeFiles,
  type FileAnalysis,
  type NoisyFileAnalysis,
  type SignalFileAnalysis,
} from "./analyze-files";
export { type CatalogueOptions, readCatalogue } from "./catalogue";
export { type StrainOptions, saveStrain } from "./formats/hdf5";
export { readSimulation, saveSimulation } from "./formats/simulation";
export type { ReadOptions } from "./options";
export { type Band, type BandInfo, readBand } from "./read-band";
