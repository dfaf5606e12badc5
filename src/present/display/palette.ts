/** Curves take the Okabe-Ito colours, which stay apart under every common colour blindness. */
export const LIGHT = {
  paper: '#ffffff',
  ink: '#16202b',
  muted: '#566373',
  rule: '#e3e8ee',
  grey: '#7d8b9a',
  blue: '#0072b2',
  orange: '#e69f00',
  green: '#009e73',
  purple: '#b8508c',
  vermilion: '#d55e00',
};
export type Palette = typeof LIGHT;

/** Blue is darker than on the screen, so that in grey the measurement stands out from what is drawn over it. */
export const IN_PRINT: Palette = { ...LIGHT, ink: '#000000', rule: '#dddddd', blue: '#004a80' };

const channelsOf = (hex: string): number[] => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));

export function hexOf(channels: number[]): string {
  return `#${channels.map((channel) => channel.toString(16).padStart(2, '0')).join('')}`;
}

function between(from: string, to: string, part: number): number[] {
  const ends = channelsOf(to);
  return channelsOf(from).map((start, i) => Math.round(start + (ends[i] - start) * part));
}

/** A colour as it would look on a ground, if only a part of it covered that. */
export function mixed(colour: string, ground: string, part: number): string {
  return hexOf(between(ground, colour, part));
}

/** For areas, light enough for a plan to be drawn over them. */
const KINDS = ['#77aadd', '#eedd88', '#ee8866', '#44bb99', '#ffaabb', '#99ddff', '#aaaa00', '#dddddd'];

/** Red, green and blue of the nth kind of area. After the first eight, they come again darker and paler. */
export function kindColour(n: number): number[] {
  const round = Math.floor(n / KINDS.length);
  return between(KINDS[n % KINDS.length], round % 2 ? '#000000' : '#ffffff', round && 0.3 + ((0.13 * round) % 0.35));
}

/** Viridis (van der Walt and Smith, CC0), the brightest first. */
export const VIRIDIS = ['#fde725', '#7ad151', '#22a884', '#2a788e', '#414487', '#440154'];

/** Red, green and blue, from dark at 0 to bright at 1. */
export function viridis(brightness: number): number[] {
  const place = (1 - Math.max(0, Math.min(1, brightness))) * (VIRIDIS.length - 1);
  const below = Math.min(VIRIDIS.length - 2, Math.floor(place));
  return between(VIRIDIS[below], VIRIDIS[below + 1], place - below);
}
