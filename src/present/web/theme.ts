import { LIGHT, type Palette } from '../display/palette.js';
import { button } from './dom.js';

const DARK: Palette = {
  paper: '#151c25',
  ink: '#e8edf3',
  muted: '#9aa8b8',
  rule: '#283341',
  grey: '#8494a6',
  blue: '#56b4e9',
  orange: '#f0ae2e',
  green: '#1fbf92',
  purple: '#e08fbd',
  vermilion: '#ff8347',
};

const system = matchMedia('(prefers-color-scheme: dark)');
const listeners: (() => void)[] = [];
let isDark = system.matches;

export function palette(): Palette {
  return isDark ? DARK : LIGHT;
}

export function onThemeChange(listener: () => void): void {
  listeners.push(listener);
}

function setTheme(dark: boolean): void {
  isDark = dark;
  const root = document.documentElement;
  root.dataset.theme = dark ? 'dark' : 'light';
  for (const [name, colour] of Object.entries(palette())) root.style.setProperty(`--${name}`, colour);
  for (const listener of listeners) listener();
}

/** Follows the system's theme until the returned button is pressed. Paper is always light. */
export function startTheme(): HTMLElement {
  let wasDark = isDark;
  setTheme(isDark);
  system.addEventListener('change', () => setTheme(system.matches));
  addEventListener('beforeprint', () => {
    wasDark = isDark;
    setTheme(false);
  });
  addEventListener('afterprint', () => setTheme(wasDark));
  return button('◐ Theme', 'Switch between the light and dark theme', () => setTheme(!isDark));
}
