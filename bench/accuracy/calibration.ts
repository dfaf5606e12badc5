import { mean } from '../../src/dsp/statistics.js';
import { rms } from '../../src/tracer/calibration/scores.js';
import { markdownOf } from '../figure.js';
import { flatBle, fullWaveRoom, SPLITS, where1, type LinkErrors } from './calibration-cases.js';

const ROOMS = ['a-furnished', 'c-furnished'];
const FEW_LINKS = 40;

const isWithin = ({ errorDb, sdDb }: LinkErrors): number => Number(Math.abs(errorDb) <= 2 * sdDb);

function rowOf(name: string, links: LinkErrors[]): string[] {
  const row = [
    name,
    String(links.length),
    ...(['errorDb', 'distanceLawDb', 'interpolatedDb'] as const).map((key) =>
      rms(links.map((link) => link[key])).toFixed(2),
    ),
    Math.max(...links.map(({ errorDb }) => Math.abs(errorDb))).toFixed(1),
    rms(links.map(({ sdDb }) => sdDb)).toFixed(1),
    `${(100 * mean(links.map(isWithin))).toFixed(0)} %`,
  ];
  console.error(row.join(', '));
  return row;
}

/** The errors of `predict` at links that `calibrate` never saw. */
export function calibrationAccuracy(reference: string, scratch: string): string {
  const rooms = ROOMS.map((name) => ({ name, ...fullWaveRoom(reference, name, scratch) }));
  const cases = [
    ...rooms,
    { name: 'WHERE1', links: ['rx1', 'rx2', 'rx3', 'rx4'].flatMap((link) => where1(reference, link, scratch)) },
    {
      name: 'flat-ble',
      links: Array.from({ length: SPLITS }, (_, split) => flatBle(reference, split, scratch)).flat(),
    },
  ];
  return [
    markdownOf({
      header: [
        'path loss, dB',
        'links',
        'rms',
        'law of distance',
        'interpolation',
        'worst',
        'stated sd',
        'within 2 sd',
      ],
      rows: cases.map(({ name, links }) => rowOf(name, links)),
    }),
    markdownOf({
      header: ['under the taper', 'path loss', 'profile', 'delay spread', "worst side's place", 'reflections, rms'],
      rows: rooms.map(({ name, score, sidesMm, reflectionsDb }) => [
        name,
        `${score.pathLossDb} dB`,
        `${score.profileDb} dB`,
        `${score.spreadPercent.toFixed(1)} %`,
        `${Math.max(...sidesMm.map(Math.abs)).toFixed(0)} mm`,
        `${rms(reflectionsDb).toFixed(1)} dB`,
      ]),
    }),
    ...cases
      .filter(({ links }) => links.length <= FEW_LINKS)
      .map(
        ({ name, links }) => `${name}: ${links.map((link) => `${link.name} ${link.errorDb.toFixed(1)}`).join(', ')}`,
      ),
  ].join('\n\n');
}
