export type { FileAnalysis, NoisyFileAnalysis, SignalFileAnalysis } from "./analyze-band";
export { type AnalyzeOptions, analyzeFiles } from "./analyze-files";
export { type Catalogue, type CatalogueOptions, readCatalogue } from "./catalogue";
export { readBand } from "./disk";
export { type StrainOptions, saveStrain } from "./formats/hdf5";
export { readSimulation, saveSimulation } from "./formats/simulation";
export type { ReadOptions } from "./options";
export type { Provenance } from "./provenance";
export type { Band, BandInfo } from "./read-band";
