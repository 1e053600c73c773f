/** One output in every form that a front end may choose from, by MIME type. */
export interface Bundle {
  data: Record<string, unknown>;
  metadata?: Record<string, unknown>;
}

/** What the kernel offers to the code of the cell that it is running. */
export interface RunningCell {
  readonly signal: AbortSignal;
  /** Adds an output. One sent with an `id` can be replaced later by `update`. */
  display(bundle: Bundle, id?: string): void;
  update(bundle: Bundle, id: string): void;
  /** Runs `task` after the cell's earlier ones. The cell ends only when all have ended, awaited or not. */
  enqueue(task: () => Promise<void>): Promise<void>;
}

// A global rather than a module variable: the kernel and a cell may have loaded different copies of this package.
const CURRENT = Symbol.for("gw-stochastic.cell");
const globals = globalThis as { [CURRENT]?: RunningCell };

export function currentCell(): RunningCell | undefined {
  return globals[CURRENT];
}

export function setCurrentCell(cell: RunningCell): void {
  globals[CURRENT] = cell;
}

/** Whether this code runs in the notebook kernel. */
export function inNotebook(): boolean {
  return currentCell() !== undefined;
}

/**
 * A signal that aborts when the running cell is interrupted or fails. JavaScript cannot stop asynchronous work from
 * outside, so long work should watch it. Outside a notebook it never aborts.
 *
 * @example
 * const signal = interruptSignal();
 * while (!signal.aborted) await nextStep();
 */
export function interruptSignal(): AbortSignal {
  return currentCell()?.signal ?? new AbortController().signal;
}
