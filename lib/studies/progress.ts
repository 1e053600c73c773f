/** Something that shows how far a long job has come. */
export interface Progress {
  update(done: number, total: number): void;
  /** Removes the bar. */
  close(): void;
}

const BAR_WIDTH = 24;

function duration(seconds: number): string {
  const whole = Math.ceil(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
}

/** One line of text: the bar, the count and the time left at the pace so far. The total may be only a bound. */
export function progressLine(done: number, total: number, elapsedSeconds: number, isBound: boolean = false): string {
  const filled = total > 0 ? Math.floor((BAR_WIDTH * done) / total) : BAR_WIDTH;
  const bar = `${"█".repeat(filled)}${"░".repeat(BAR_WIDTH - filled)} ${done}/${total}`;
  if (!(done > 0 && done < total)) return bar;
  return `${bar}, ${isBound ? "up to " : ""}${duration((elapsedSeconds * (total - done)) / done)} left`;
}

/** An `update` function that hands `draw` a progress line, at most once in `seconds`. */
export function throttledProgress(
  draw: (line: string) => void,
  seconds: number,
  isBound: boolean = false,
): Progress["update"] {
  const start = performance.now();
  let drawn = -Infinity;
  return (done, total) => {
    const elapsed = (performance.now() - start) / 1000;
    if (elapsed - drawn < seconds && done < total) return;
    drawn = elapsed;
    draw(progressLine(done, total, elapsed, isBound));
  };
}

/** A bar that redraws itself on a terminal. A log file gets a plain line every ten seconds instead. */
export function terminalProgress(
  label: string,
  stream: NodeJS.WriteStream = process.stderr,
  isBound: boolean = false,
): Progress {
  if (!stream.isTTY)
    return { update: throttledProgress((line) => stream.write(`${label} ${line}\n`), 10, isBound), close() {} };
  const clearLine = "\r\x1b[K";
  // A line that wraps could not be cleared again.
  const draw = (line: string) => stream.write(clearLine + `${label} ${line}`.slice(0, (stream.columns || 80) - 1));
  return { update: throttledProgress(draw, 0.1, isBound), close: () => void stream.write(clearLine) };
}
