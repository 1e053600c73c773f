import { randomUUID } from "node:crypto";
import { type Bundle, currentCell } from "./cell";

/** One output of a cell that is redrawn in place. */
export interface LiveDisplay {
  /** Replaces what is shown. `html` is shown as it stands, where HTML can be shown; `text` elsewhere. */
  update(content: { text: string; html?: string }): void;
  /** Removes the output. `gw-stochastic run` leaves no trace of it in the saved notebook. */
  clear(): void;
}

/**
 * An output of the running cell that can be redrawn, such as a progress bar. It appears at its first update. Outside
 * a notebook it shows nothing.
 *
 * @example
 * const status = liveDisplay();
 * status.update({ text: "3 of 10" });
 * status.clear();
 */
export function liveDisplay(): LiveDisplay {
  const cell = currentCell();
  const id = randomUUID();
  let shown = false;
  return {
    update({ text, html }) {
      const bundle: Bundle = { data: { "text/plain": text, ...(html === undefined ? {} : { "text/html": html }) } };
      if (shown) cell?.update(bundle, id);
      else cell?.display(bundle, id);
      shown = true;
    },
    clear() {
      // JupyterLab keeps the old picture if the new bundle has no type that it can draw.
      if (shown) cell?.update({ data: { "text/plain": "" } }, id);
    },
  };
}
