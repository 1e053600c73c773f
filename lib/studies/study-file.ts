import { readFileSync } from "node:fs";
import { InputError } from "../numerics/checks";
import { planStudy } from "./plan";
import type { Study } from "./study";

const EXAMPLE = '{ "population": ["binaries"], "bins": [32], "density": [0.1, 1], "snr": [2], "realizations": 16 }';

/** Reads and checks a study.json. Every complaint names the file. */
export function readStudyFile(file: string): Study {
  try {
    const bytes = readFileSync(file);
    // Windows editors and PowerShell put a byte-order mark in front, which the decoder drops.
    const study = JSON.parse(new TextDecoder(bytes[0] === 0xff ? "utf-16le" : "utf-8").decode(bytes));
    planStudy(study);
    return study;
  } catch (error) {
    const { message, syscall, code } = error as NodeJS.ErrnoException;
    if (error instanceof InputError) throw new InputError(`${file}: ${message}`);
    if (error instanceof SyntaxError)
      throw new InputError(`${file} is not JSON: ${message}. A study reads ${EXAMPLE}.`);
    if (syscall) throw new InputError(`Cannot read the study ${file} (${code}). It must be a file such as ${EXAMPLE}.`);
    throw error;
  }
}
