import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { fileError } from "./table";

/** Has `write` fill a draft and then moves it into place, so that a failure never spoils an existing file. */
export function replaceFile(file: string, write: (draft: string) => void): void {
  const draft = `${file}.${process.pid}.partial`;
  let started = false;
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(draft, "");
    started = true;
    write(draft);
    renameSync(draft, file);
  } catch (error) {
    if (started) rmSync(draft, { force: true });
    const cause = (error as NodeJS.ErrnoException).code ?? (error as Error).message;
    throw fileError(file, `it cannot be written (${cause}). Check the path, its permissions and the free space.`);
  }
}
