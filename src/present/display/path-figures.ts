import type { PathOutline } from '../../results/path-results.js';
import type { FigureDeclaration } from './declaration.js';
import type { Look, Range, Series } from '../../results/figure.js';

const DELAY = { label: 'Delay', unit: 'ns' };
const ANGLES = { azimuthDeg: { label: 'Azimuth', unit: '°' }, elevationDeg: { label: 'Elevation', unit: '°' } };
const RING: Look = { colour: 'vermilion', shape: 'rings' };

/** An angle, turned to lie in a range. */
function inRange(degrees: number, [from, to]: Range): number {
  return degrees - 360 * Math.round((degrees - (from + to) / 2) / 360);
}

function overDelay<Path extends PathOutline>(
  name: string,
  paths: readonly Path[],
  y: (path: Path) => number,
  look: Look,
): Series[] {
  if (paths.length === 0) return [];
  const labels = paths.map(
    (path) =>
      `azimuth ${path.azimuthDeg.toFixed(0)}°, elevation ${path.elevationDeg.toFixed(0)}°, ${path.gainDb.toFixed(1)} dB`,
  );
  return [{ name, x: paths.map(({ delayNs }) => delayNs), y: paths.map(y), labels, doubt: 'paths', ...look }];
}

const OVER_DELAY: FigureDeclaration = {
  id: 'paths',
  title: 'Power over delay and angle',
  per: 'transmitter',
  compute({ pictures, result: { paths = [] }, mark }) {
    if (!pictures) return undefined;
    const { overDelay: picture, angle } = pictures;
    const shown = paths.filter(({ delayNs }) => delayNs < picture.x[1]);
    return {
      note: `As measured. Rings mark the paths that stand clear of the diffuse field: ${shown.length} of the ${paths.length}${mark('paths')} lie in this range.`,
      picture,
      x: { ...DELAY, range: picture.x },
      y: { ...ANGLES[angle], range: picture.y },
      series: overDelay('paths', shown, (path) => inRange(path[angle], picture.y), RING),
    };
  },
};

const TAKEN_OUT: FigureDeclaration = {
  id: 'without-paths',
  title: 'Before and after the paths are taken out',
  note: 'What remains is the diffuse field, to which the tail is fitted.',
  per: 'transmitter',
  curves: ['measured', { curve: 'diffuse', name: 'without the paths' }, 'fit', 'noise'],
  compute: ({ pictures }) => pictures && {},
};

const FIELDS = (['early', 'late'] as const).map((part): FigureDeclaration => ({
  id: `field-${part}`,
  title: `Diffuse field over direction, ${part}`,
  per: 'transmitter',
  compute({ pictures, result: { diffuseField, paths = [] }, mark }) {
    const [picture, field] = [pictures?.[part], diffuseField?.[part]];
    if (!picture || !field) return undefined;
    const [from, to] = field.windowNs.map((ns) => ns.toFixed(0));
    const marks = [
      ...paths.slice(0, 1).map((heading) => ({ name: 'strongest path', heading, look: RING })),
      ...(field.isotropic
        ? []
        : [{ name: 'mean direction', heading: field, look: { colour: 'purple', shape: 'points' } as const }]),
    ];
    return {
      note: `${from} to ${to} ns after the first arrival: ${field.isotropic ? 'isotropic' : 'directional'}, with an anisotropy of ${field.anisotropy.toFixed(2)}${mark('paths')}.`,
      picture,
      x: { ...ANGLES.azimuthDeg, range: picture.x },
      y: { ...ANGLES.elevationDeg, range: picture.y },
      series: marks.map(({ name, heading, look }) => ({
        name,
        x: [inRange(heading.azimuthDeg, picture.x)],
        y: [heading.elevationDeg],
        doubt: 'paths',
        ...look,
      })),
    };
  },
}));

const AGAINST_RAYS: FigureDeclaration = {
  id: 'traced-paths',
  title: 'Measured against traced paths',
  note: 'The rays are moved by the offsets that all share.',
  per: 'transmitter',
  x: DELAY,
  y: { label: 'Gain', unit: 'dB' },
  compute({ result: { paths = [], tracedPaths } }) {
    const gain = ({ gainDb }: PathOutline): number => gainDb;
    return (
      tracedPaths && {
        series: [
          ...overDelay(
            'measured',
            paths.filter(({ traced }) => traced !== null),
            gain,
            { colour: 'blue', shape: 'points' },
          ),
          ...overDelay(
            'traced',
            paths.flatMap(({ traced }) => traced ?? []),
            gain,
            { colour: 'orange', shape: 'rings' },
          ),
          ...overDelay(
            'measured, not traced',
            paths.filter(({ traced }) => traced === null),
            gain,
            { colour: 'green', shape: 'points' },
          ),
          ...overDelay('traced, not measured', tracedPaths.invented, gain, { colour: 'purple', shape: 'rings' }),
        ],
      }
    );
  },
};

const LENGTH_ERRORS: FigureDeclaration = {
  id: 'length-errors',
  title: "The tracer's errors in length",
  note: 'Traced less measured. A wall that is out of place moves every path that meets it.',
  per: 'transmitter',
  isReportOnly: true,
  x: DELAY,
  y: { label: 'Error in length', unit: 'mm' },
  compute: ({ result: { paths = [] } }) => ({
    series: overDelay(
      'rays',
      paths.flatMap(({ traced }) => traced ?? []),
      ({ lengthErrorMm }) => lengthErrorMm,
      { colour: 'orange', shape: 'points' },
    ),
  }),
};

export const PATH_FIGURES: FigureDeclaration[] = [OVER_DELAY, TAKEN_OUT, ...FIELDS, AGAINST_RAYS, LENGTH_ERRORS];
