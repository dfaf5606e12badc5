import type { Coordinates } from '../../data/campaign/coordinates.js';
import { gridLayout } from '../../present/report/grid-layout.js';
import { curvesView, positionView, type PositionView } from '../../present/report/view.js';
import type { Curves, PositionSummary, TransmitterAnalysis } from '../../results/analysis.js';
import type { Rejected } from '../../results/results.js';
import type { UnitState } from './frames.js';
import type { PartLog } from './part-log.js';

// The room model moves with every transmitter that finishes, so it is sent only where nothing was measured.
const WITH_SWEEPS = ['measured', 'traced', 'diffuse', 'fit'];
const RAYS_ALONE = ['traced', 'model', 'enhancedModel'];

/** Far quicker than the log's deep comparison, and most positions are seen again unchanged. */
function isSame(shown: PositionView | undefined, { pathLossDb, suspect, thumbnail }: PositionView): boolean {
  if (!shown?.thumbnail || !thumbnail) return false;
  const hasSameProfile =
    shown.thumbnail.peakDb === thumbnail.peakDb && Buffer.compare(shown.thumbnail.steps, thumbnail.steps) === 0;
  return hasSameProfile && shown.pathLossDb === pathLossDb && shown.suspect === suspect;
}

/**
 * What the page shows of one transmitter. In watch mode it starts again at every new file, so all that it showed
 * stays, by name, until something replaces it: nothing flickers, and nothing unchanged is sent twice.
 */
export class TransmitterState {
  state: UnitState = 'waiting';
  worker?: string;
  hasCurves = false;
  /** Until the names of its positions are known, this is all that there is to count. */
  files = 0;
  /** How many positions a watch waits for, if that is known. */
  planned?: number;
  /** The part of it that is done, where no stream of positions shows that. */
  share = 0;
  readonly positions = new Map<string, PositionView>();
  private coordinates?: Coordinates;
  private names: string[] = [];
  /** By position, the steps that rejected it, each with the file. */
  private readonly rejecters = new Map<string, Map<string, string>>();
  private analysed?: PositionSummary[];
  private unsentCurves?: Omit<Curves, 'tones'>;

  constructor(
    readonly name: string,
    private readonly log: PartLog,
  ) {}

  get total(): number {
    return Math.max(this.files, this.names.length);
  }

  /** New coordinates lay its grid out anew, also before its first sweep. */
  setCoordinates(coordinates: Coordinates | undefined): void {
    if (coordinates === this.coordinates) return;
    this.coordinates = coordinates;
    if (this.files === 0 || this.names.length > 0) this.setNames(this.names);
  }

  get settled(): number {
    const isOver = this.state !== 'waiting' && this.state !== 'running';
    return isOver
      ? this.names.length || this.files
      : Math.max(this.positions.size, Math.floor(this.share * this.total));
  }

  setNames(names: string[]): void {
    this.names = names;
    const kept = new Set(names);
    for (const name of this.positions.keys()) {
      if (kept.has(name)) continue;
      this.positions.delete(name);
      this.log.delete(this.key('position', name));
    }
    const { coordinates, name: transmitter } = this;
    const layout = coordinates && gridLayout(coordinates.sitesOf(transmitter), coordinates.match(transmitter, names));
    this.log.set(this.key('grid'), { kind: 'grid', transmitter, names, ...(layout && { layout }) });
  }

  sight(position: PositionSummary): void {
    // The analysis knew all its neighbours, so its verdict on an unchanged sweep stands.
    const shown = this.positions.get(position.name);
    const suspect = shown?.pathLossDb === position.pathLossDb ? shown.suspect : position.suspect;
    this.show({ ...positionView(position), suspect: this.analysed ? suspect : position.suspect });
  }

  reject(index: number, rejected: Rejected, step?: string): void {
    const name = this.names[index] ?? rejected.position;
    if (name === undefined) return;
    this.show({ name, rejected });
    if (step)
      this.rejecters.set(name, (this.rejecters.get(name) ?? new Map<string, string>()).set(step, rejected.file));
  }

  filesRejectedBy(step: string): string[] {
    return [...this.rejecters].flatMap(
      ([name, files]) => (this.positions.get(name)?.rejected && files.get(step)) ?? [],
    );
  }

  setRunningMean(curves: Omit<Curves, 'tones'>): void {
    if (!this.analysed) this.unsentCurves = curves;
  }

  finish(outcome: UnitState): void {
    this.state = outcome;
    const rejects = [...this.positions.values()].filter(({ rejected }) => rejected).length;
    if (outcome !== 'failed' && rejects < this.names.length) return;
    this.analysed = this.unsentCurves = undefined;
    this.hasCurves = false;
    this.log.set(this.key('curves'), { kind: 'curves', transmitter: this.name });
  }

  analyse({ curves, positions }: TransmitterAnalysis): void {
    this.unsentCurves = curves;
    // While it runs again, its sightings are newer than any analysis.
    if (positions === this.analysed || (this.analysed && this.state === 'running')) return;
    this.analysed = positions;
    for (const position of positions) this.show(positionView(position));
  }

  /** Curves are quantised here, once a frame, however often they changed. */
  publish(transmitters: number, declared: string[]): void {
    if (!this.unsentCurves) return;
    const names = [...(this.unsentCurves.measured ? WITH_SWEEPS : RAYS_ALONE), ...declared];
    const curves = curvesView(this.unsentCurves, names, transmitters);
    [this.unsentCurves, this.hasCurves] = [undefined, true];
    this.log.set(this.key('curves'), { kind: 'curves', transmitter: this.name, curves });
  }

  remove(): void {
    this.setNames([]);
    this.finish('waiting');
  }

  private show(position: PositionView): void {
    if (isSame(this.positions.get(position.name), position)) return;
    this.positions.set(position.name, position);
    this.log.set(this.key('position', position.name), { kind: 'position', transmitter: this.name, position });
  }

  private key(kind: string, position = ''): string {
    return `${kind}\0${this.name}\0${position}`;
  }
}
