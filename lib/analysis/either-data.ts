import type { DetectorInput } from "../simulation/types";

/** Tells two detectors' data from a pure signal, for the functions that take either. Their checks come later. */
export function isDetectorInput(data: DetectorInput | ArrayLike<number>): data is DetectorInput {
  return !Array.isArray(data) && !ArrayBuffer.isView(data);
}
