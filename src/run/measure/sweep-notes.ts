// The comments at the head of a measured file, one "key: value" a line. A later start reads them back.
import { describePlace, type Stimulus } from '../../data/instruments/instrument.js';
import { stopHzOf } from '../../dsp/tones.js';
import { describeHz } from '../../dsp/units.js';
import type { Vector } from '../../dsp/vector.js';
import type { Stop } from './plan.js';

export type Notes = Record<string, string | undefined>;

export function describePoint(at: Vector): string {
  return at.map((m, axis) => `${'xyz'[axis]} ${Number(m.toFixed(6))} m`).join(', ');
}

export function placeNotes({ at, placeMm }: Stop): Notes {
  return { place: describePoint(at), 'scanner target': placeMm && describePlace(placeMm) };
}

/** What all the transmitters of a campaign share. */
export function bandNotes({ tones, parameter }: Stimulus): Notes {
  return { start: describeHz(tones.startHz), stop: describeHz(stopHzOf(tones)), points: `${tones.count}`, parameter };
}

export function levelNotes({ bandwidthHz, powerDbm, averages }: Stimulus, prefix = ''): Notes {
  return {
    [`${prefix}bandwidth`]: bandwidthHz === undefined ? undefined : describeHz(bandwidthHz),
    [`${prefix}power`]: powerDbm === undefined ? undefined : `${Number(powerDbm.toFixed(2))} dBm`,
    [`${prefix}averages`]: `${averages}`,
  };
}

/** What campaign.yaml says, which an analyser may have rounded. */
export function askedNotes(asked: Stimulus): Notes {
  return levelNotes(asked, 'requested ');
}

export function notesAsComments(notes: Notes): string[] {
  return Object.entries(notes).flatMap(([key, value]) => (value === undefined ? [] : `${key}: ${value}`));
}

/** None unless scatterflow measured the file: another program's comments may mean other things. */
export function notesIn(text: string): Notes {
  const notes = Object.fromEntries(
    [...text.matchAll(/^! ([a-z ]+): (.*?)\r?$/gm)].map(([, key, value]) => [key, value]),
  );
  return 'measured by' in notes ? notes : {};
}

/** Each key that both have with different values, for a message. */
export function differences(before: Notes, now: Notes): string[] {
  return Object.entries(now).flatMap(([key, value]) =>
    value === undefined || before[key] === undefined || before[key] === value
      ? []
      : `${key} ${before[key]}, not ${value}`,
  );
}
