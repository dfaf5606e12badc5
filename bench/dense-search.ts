import { between, type Vector } from '../src/dsp/vector.js';
import { placeTerminal } from '../src/tracer/terminal.js';
import { GroupTrace, type TraceSettings } from '../src/tracer/group-trace.js';
import type { PathSet, Path } from '../src/tracer/path-set.js';
import { heightAbove, mirrorImage } from '../src/dsp/geometry/plane.js';
import type { Scene } from '../src/tracer/scene.js';
import type { Surface } from '../src/tracer/surfaces.js';
import { trace } from '../src/tracer/trace.js';
import type { FigureTable } from './figure.js';

export interface Links {
  scene: Scene;
  transmitters: Vector[];
  positions: Vector[];
  settings: TraceSettings;
}

/** About a minute's worth. */
const MOST_SEQUENCES = 1e9;

export function linksFrom(scene: Scene, from: Vector, positions: Vector[], settings: TraceSettings): PathSet[] {
  return [...trace(scene, from, positions, settings)].flatMap((link) => link ?? []);
}

/** Tries every sequence of surfaces, and every pair of a surface and an edge. No beam takes part. */
function tryEverything(scene: Scene, from: Vector, to: Vector, settings: TraceSettings): PathSet {
  const [transmitter, receiver] = [from, to].map((place) => placeTerminal(scene, place));
  const all = new GroupTrace(scene, transmitter, [receiver], settings);
  const { surfaces, edges } = scene;
  const receiverHeights = surfaces.map(({ plane }) => heightAbove(plane, receiver.point));
  const receiverImages = surfaces.map(({ plane }) => mirrorImage(plane, receiver.point));
  const extend = (candidate: Surface[], image: Vector): void => {
    const last = candidate.at(-1);
    const lastHeight = last ? heightAbove(last.plane, image) : 0;
    for (let i = 0; i < surfaces.length; i++) {
      const surface = surfaces[i];
      if (surface === last) continue;
      if (candidate.length + 1 < settings.reflections)
        extend([...candidate, surface], mirrorImage(surface.plane, image));
      // The last two steps of the image method settle most sequences, and are quick to take here.
      const height = heightAbove(surface.plane, image);
      if (height * receiverHeights[i] <= 0) continue;
      if (last && lastHeight * heightAbove(last.plane, receiverImages[i]) >= 0) continue;
      if (surface.tileAt(between(image, receiverImages[i], height / (height + receiverHeights[i])))) {
        all.follow([...candidate, surface]);
      }
    }
  };
  all.follow([]);
  if (settings.reflections > 0) extend([], transmitter.point);
  for (const edge of settings.diffractions > 0 ? edges : []) {
    all.follow([edge]);
    for (const surface of settings.reflections > 0 ? surfaces : []) {
      if (edge.surfaces.includes(surface)) continue;
      all.follow([surface, edge]);
      all.follow([edge, surface]);
    }
  }
  return [...all.links()][0];
}

function powerOf(paths: readonly Path[]): number {
  return paths.reduce((sum, { re, im }) => sum + re * re + im * im, 0);
}

/** What a denser search finds that the usual one does not. Equal candidates give equal delays, to the last bit. */
function comparison(name: string, usual: PathSet[], denser: PathSet[]): string[] {
  const missed = denser.map(({ paths }, i) => {
    const known = new Set(usual[i].paths.map(({ delayNs }) => delayNs));
    return powerOf(paths.filter(({ delayNs }) => !known.has(delayNs))) / powerOf(paths);
  });
  const meanCount = (links: PathSet[]): string =>
    (links.reduce((sum, { paths }) => sum + paths.length, 0) / links.length).toFixed(0);
  const most = `${(100 * Math.max(...missed)).toPrecision(2)} %`;
  return [name, String(denser.length), meanCount(usual), meanCount(denser), most];
}

export function benchMissedPower({ scene, transmitters, positions, settings }: Links): FigureTable {
  const everyLink = (changes: Partial<TraceSettings>): PathSet[] =>
    transmitters.flatMap((from) => linksFrom(scene, from, positions, { ...settings, ...changes }));
  const usual = everyLink({});
  const unlimited = { dynamicRangeDb: Infinity };
  const higher = { reflections: settings.reflections + 1, transmissions: 2 * settings.transmissions };
  const affordable = Math.floor(Math.log(MOST_SEQUENCES) / Math.log(Math.max(2, scene.surfaces.length)));
  const tried = { ...settings, reflections: Math.min(settings.reflections, affordable) };
  const exhaustive = tryEverything(scene, transmitters[0], positions[0], { ...tried, ...unlimited });
  return {
    header: ['denser search', 'links', 'paths a link', 'in the denser search', 'power missed, at most'],
    rows: [
      comparison('no limit on the dynamic range', usual, everyLink(unlimited)),
      comparison(
        `that, and every sequence of up to ${tried.reflections} surfaces tried`,
        linksFrom(scene, transmitters[0], [positions[0]], tried),
        [exhaustive],
      ),
      comparison(`${higher.reflections} reflections, ${higher.transmissions} transmissions`, usual, everyLink(higher)),
    ],
  };
}
