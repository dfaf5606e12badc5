type Point = readonly [x: number, y: number, z: number];
type Stroke = [x1: number, y1: number, x2: number, y2: number];

export interface StrongPath {
  delayNs: number;
  gainDb: number;
  /** As in a traced file, such as "T:partition R:slab". */
  interactions: string;
  /** The transmitter, each turn, and the position. */
  points: Point[];
}

export interface TracedTransmitter {
  name: string;
  at: Point;
  /** Of a large grid, an even choice that includes its extremes. */
  positions: Point[];
  /** Absent from the results of the first releases. */
  positionNames?: string[];
  meanPaths: number;
  /** The part of the traced power that went over an edge. */
  diffractedShare: number;
  /** The strongest paths to one position, strongest first. */
  strongest: { position: string; paths: StrongPath[] };
}

/** What results.json says of rays that were traced from a plan. Lengths are in metres. */
export interface Tracing {
  file: string;
  facets: number;
  carrierHz: number;
  /** The surfaces from above, in x and y, and from the side, in x and z. */
  outline: { above: Stroke[]; side: Stroke[] };
  transmitters: TracedTransmitter[];
}

/** One from the transmitters' own, in their order. */
export function joinTracings(tracings: readonly Tracing[]): Tracing | undefined {
  const transmitters = tracings.flatMap((tracing) => tracing.transmitters);
  return tracings.length > 0 ? { ...tracings[0], transmitters } : undefined;
}
