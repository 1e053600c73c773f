import type { Source } from "../simulation/types";
import type { FoundSource } from "./results";

/** In bins: the window that locates a peak, and how far from it a sinusoid still belongs to that peak. */
const PEAK_WIDTH = 0.25;
const REACH = 0.5;
const LEAST_PROBABILITY = 0.05;

interface Sighting extends Source {
  draw: number;
}

/** The median, and half the central 68% interval: sinusoids that cancel each other would swamp a variance. */
function centreAndSpread(values: number[]): [number, number] {
  const sorted = Float64Array.from(values).sort();
  const at = (fraction: number): number => sorted[Math.round(fraction * (sorted.length - 1))];
  return [at(0.5), (at(0.8413) - at(0.1587)) / 2];
}

/** The middle of the most crowded window, among sightings in order of frequency. */
function densestFrequency(sightings: Sighting[]): number {
  let best = { start: 0, end: 0 };
  for (let start = 0, end = 0; end < sightings.length; end++) {
    while (sightings[end].frequency - sightings[start].frequency > PEAK_WIDTH) start++;
    if (end - start > best.end - best.start) best = { start, end };
  }
  return sightings[(best.start + best.end) >> 1].frequency;
}

function summarize(members: Sighting[], draws: number): FoundSource {
  const [frequency, frequencyError] = centreAndSpread(members.map((member) => member.frequency));
  const [amplitude, amplitudeError] = centreAndSpread(members.map((member) => member.amplitude));
  const sum = (part: (angle: number) => number): number => members.reduce((total, { phase }) => total + part(phase), 0);
  const phase = Math.PI + Math.atan2(-sum(Math.sin), -sum(Math.cos));
  return { frequency, amplitude, phase, probability: members.length / draws, frequencyError, amplitudeError };
}

/**
 * The peaks of the frequency posterior, most probable first. Sinusoids have no identity from draw to draw, so each
 * peak in turn claims the nearest sinusoid of every draw; a blended pair thus makes two sources.
 */
export function findSources(draws: Source[][]): FoundSource[] {
  let sightings = draws
    .flatMap((sinusoids, draw) => sinusoids.map((source) => ({ ...source, draw })))
    .sort((a, b) => a.frequency - b.frequency);
  const sources: FoundSource[] = [];
  while (sightings.length > 0) {
    const peak = densestFrequency(sightings);
    const nearest = new Map<number, Sighting>();
    for (const sighting of sightings) {
      const rival = nearest.get(sighting.draw);
      const limit = rival ? Math.abs(rival.frequency - peak) : REACH;
      if (Math.abs(sighting.frequency - peak) < limit) nearest.set(sighting.draw, sighting);
    }
    if (nearest.size < LEAST_PROBABILITY * draws.length) break;
    sources.push(summarize([...nearest.values()], draws.length));
    sightings = sightings.filter((sighting) => nearest.get(sighting.draw) !== sighting);
  }
  return sources.sort((a, b) => b.probability - a.probability || b.amplitude - a.amplitude);
}
