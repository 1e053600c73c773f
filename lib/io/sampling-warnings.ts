import type { Cut } from "./cut";
import type { Channel } from "./guess/channels";
import { baseName, plain, printable } from "./table";

/** GWOSC's files of this rate were filtered and downsampled, and the filter sets in at `ROLL_OFF`. Both are in Hz. */
const GWOSC_RATE = 4096;
const ROLL_OFF = 1700;

/** By its layout, its text header, or its name. GWpy keeps the dataset's name when it saves a copy. */
const isFromGwosc = ({ name, table, attributes }: Channel): boolean =>
  /^(?:strain\/)?Strain$/.test(name) ||
  attributes?.gwosc_duration !== undefined ||
  /GWOSC|LOSC/i.test(`${name} ${baseName(table.file)}`);

function rollOffWarnings(channels: Channel[], { timeSeries, frequencies, spectra }: Cut): string[] {
  const highest = frequencies.start + (spectra[0].length / 2 - 1) * frequencies.step;
  if (timeSeries?.sampleRate !== GWOSC_RATE || highest <= ROLL_OFF || !channels.some(isFromGwosc)) return [];
  return [
    `Above about ${ROLL_OFF} Hz, GWOSC's ${GWOSC_RATE} Hz files are in the roll-off of their anti-aliasing filter, so ` +
      "amplitudes are too low and the noise is not white. Use the 16,384 Hz files, or a lower --band.",
  ];
}

function roundingWarnings({ table, axis: { kind, resolution, step, unit } }: Channel): string[] {
  if (!resolution) return [];
  const [stamps, grid] =
    kind === "time" ? ["times", `at ${plain(1 / step)} Hz`] : ["frequencies", `${plain(step)} apart`];
  const rounded = `its ${stamps} are rounded to ${`${plain(resolution)} ${unit}`.trim()}`;
  return [
    `${printable(baseName(table.file))}: ${rounded}, and were taken as evenly spaced, ${grid}. ` +
      "Its values may have lost digits too; if so, save it again with more.",
  ];
}

/** Warnings on how the data were sampled. */
export const samplingWarnings = (channels: Channel[], cut: Cut): string[] => [
  ...new Set([...channels.flatMap(roundingWarnings), ...rollOffWarnings(channels, cut)]),
];
