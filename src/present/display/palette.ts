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

/** Viridis (van der Walt and Smith, CC0), the brightest first. */
export const VIRIDIS = ['#fde725', '#7ad151', '#22a884', '#2a788e', '#414487', '#440154'];

/** Red, green and blue, from dark at 0 to bright at 1. */
export function viridis(brightness: number): number[] {
  const place = (1 - Math.max(0, Math.min(1, brightness))) * (VIRIDIS.length - 1);
  const below = Math.min(VIRIDIS.length - 2, Math.floor(place));
  return [1, 3, 5].map((at) => {
    const [from, to] = [VIRIDIS[below], VIRIDIS[below + 1]].map((stop) => parseInt(stop.slice(at, at + 2), 16));
    return Math.round(from + (to - from) * (place - below));
  });
}
