import { InputError } from "./checks";

declare const WebAssembly: {
  Module: new (code: Uint8Array) => object;
  Memory: new (pages: { initial: number; maximum: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: unknown };
};

const PAGE_BYTES = 65_536;

/** Without this option, Node reserves about 10 GB of address space around every WebAssembly memory, however small. */
export const SMALL_RESERVATIONS = "--disable-wasm-trap-handler";

export const compile = (base64: string): object =>
  new WebAssembly.Module(Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)));

/** A memory of at least `bytes`. It cannot grow, so that no more is reserved for it. */
export function reserve(bytes: number): { buffer: ArrayBuffer } {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch {
    throw new InputError(
      "WebAssembly cannot reserve its memory, most likely because of a limit on address space (ulimit -v). " +
        `Raise the limit, or start Node (20.15 or later) or Jupyter with NODE_OPTIONS=${SMALL_RESERVATIONS}.`,
    );
  }
}

/** A compiled module's functions, and the memory that they work on. */
export function instantiate<Kernels>(module: object, bytes: number, imports: object = {}): [Kernels, Float64Array] {
  const memory = reserve(bytes);
  const { exports } = new WebAssembly.Instance(module, { ...imports, env: { memory } });
  return [exports as Kernels, new Float64Array(memory.buffer)];
}
