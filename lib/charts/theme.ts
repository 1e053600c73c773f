import type { SignalClass } from "../models/names";
import { safeLabel } from "./text";

/** A Vega-Lite 5 specification with its numbers inline. Show it with `show`, or change it as any plain object. */
export interface Chart {
  $schema: string;
  /** The file name of its exports, without the extension. */
  name: string;
  [property: string]: unknown;
}

/** What every chart accepts. */
export interface ChartOptions {
  /** The heading. Each chart has a default. */
  title?: string;
  /** A line under the heading, such as the settings. */
  subtitle?: string;
  /** The file name of its exports, such as "figure-08": letters, digits, "-" and "_". */
  name?: string;
}

/** How one model, class or population looks in every chart. The shape tells them apart in black and white. */
export interface Style {
  label: string;
  colour: string;
  shape: string;
}

// Vega's own shapes share a bounding box, which makes its triangles look half the size of its squares.
const SQUARE = "M-.85,-.85h1.7v1.7h-1.7Z";
const TRIANGLE = "M0,-1.35L1.25,.85H-1.25Z";
const WEDGE = "M0,1.35L1.25,-.85H-1.25Z";
const DIAMOND = "M0,-1.3L1.15,0L0,1.3L-1.15,0Z";

/** After Okabe and Ito's colours, which people with any common colour blindness can tell apart. */
export const MODEL_STYLES = {
  noise: { label: "Noise (M0)", colour: "#8C8C8C", shape: "cross" },
  gaussian: { label: "Gaussian (M1)", colour: "#0072B2", shape: "circle" },
  mixture: { label: "Mixture (M2)", colour: "#E69F00", shape: SQUARE },
  sinusoids: { label: "Sinusoids (M3)", colour: "#C24400", shape: TRIANGLE },
  hybrid: { label: "Hybrid (M4)", colour: "#009E73", shape: DIAMOND },
  student: { label: "Student's t", colour: "#CC79A7", shape: WEDGE },
  binMixture: { label: "Mixture of bins", colour: "#B58500", shape: SQUARE },
  binMixtureHybrid: { label: "Sinusoids and mixture of bins", colour: "#117733", shape: WEDGE },
  common: { label: "Common noise", colour: "#5F6B76", shape: WEDGE },
  clock: { label: "Clock error", colour: "#4B3F72", shape: "cross" },
  ephemeris: { label: "Ephemeris error", colour: "#8FA9B8", shape: "cross" },
  line: { label: "Line in one pulsar", colour: "#661100", shape: "cross" },
  "common+line": { label: "Common noise and a line", colour: "#3D4750", shape: WEDGE },
  "gaussian+line": { label: "Gaussian and a line", colour: "#004488", shape: "circle" },
} as const satisfies Record<string, Style>;

/** A class looks like the model that it comes from. */
export const CLASS_STYLES: Readonly<Record<SignalClass, Style>> = {
  noise: { ...MODEL_STYLES.noise, label: "Noise" },
  gaussian: { ...MODEL_STYLES.gaussian, label: "Gaussian" },
  "non-gaussian": { ...MODEL_STYLES.mixture, label: "Non-Gaussian" },
  deterministic: { ...MODEL_STYLES.sinusoids, label: "Deterministic" },
  hybrid: { ...MODEL_STYLES.hybrid, label: "Hybrid" },
};

/** Other colours, mostly from Tol's muted scheme, so that a population is never mistaken for a model. */
export const POPULATION_STYLES: Readonly<Record<string, Style>> = {
  uniform: { label: "Uniform sirens", colour: "#56B4E9", shape: "circle" },
  gaussian: { label: "Gaussian sirens", colour: "#332288", shape: SQUARE },
  binaries: { label: "Black-hole binaries", colour: "#AA4499", shape: TRIANGLE },
};

/** Data, true values and reference lines. */
export const INK = "#222222";

const SPARE_COLOURS = ["#882255", "#6699CC", "#999933", "#44AA99", "#CC6677", "#117733", "#A07850", "#7755CC"];
const SPARE_SHAPES = [DIAMOND, "circle", SQUARE, TRIANGLE, WEDGE, "cross"];

function spareStyle(label: string, place: number): Style {
  return {
    label,
    colour: SPARE_COLOURS[place % SPARE_COLOURS.length],
    shape: SPARE_SHAPES[place % SPARE_SHAPES.length],
  };
}

/** The styles of the series in one chart. */
export interface Palette {
  /** One for each different name, in the order of first appearance. No two have the same label. */
  styles: Style[];
  styleOf(name: string): Style;
}

/**
 * Gives each name its style from `known`. Any other name is its own label, and picks a spare colour and shape by its
 * letters, so that it looks the same in every chart unless another name there has picked the same colour first.
 * With no `known`, the names take the spares in order, which starts with the most distinct.
 */
export function paletteOf(names: readonly string[], known?: Readonly<Record<string, Style>>): Palette {
  const byName = new Map<string, Style>();
  for (const name of new Set(names)) {
    const earlier = [...byName.values()];
    const hash = [...name].reduce((sum, letter) => (31 * sum + letter.charCodeAt(0)) % 65521, 0);
    const spares = SPARE_COLOURS.map((_, step) => spareStyle(name, known ? hash + step : step));
    const style =
      known && Object.hasOwn(known, name)
        ? known[name]
        : (spares.find((spare) => earlier.every(({ colour }) => colour !== spare.colour)) ?? spares[0]);
    const taken = earlier.map(({ label }) => label);
    byName.set(name, { ...style, label: safeLabel(style.label, taken) });
  }
  return { styles: [...byName.values()], styleOf: (name) => byName.get(name) as Style };
}

/** The style of any model, in a chart that shows no other. */
export function modelStyle(name: string): Style {
  return paletteOf([name], MODEL_STYLES).styleOf(name);
}

/** The width of a full plotting area in pixels, which fits a notebook, a printed page and GitHub's viewer. */
export const WIDTH = 600;
