export function significant(value: number, digits: number): string {
  const rounded = Number(value.toPrecision(digits));
  return (rounded !== 0 && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded)).replaceAll('-', '−');
}

/** With commas between the thousands. Loading a locale for that takes longer than drawing a whole report. */
export function count(value: number): string {
  return Number.isSafeInteger(value) ? String(value).replace(/\B(?=(\d{3})+$)/g, ',') : value.toLocaleString('en-US');
}

export function plural(value: number, noun: string): string {
  return `${count(value)} ${noun}${value === 1 ? '' : 's'}`;
}

export function duration(seconds: number): string {
  if (seconds < 59.5) return `${Number(seconds.toFixed(seconds < 10 ? 1 : 0))} s`;
  const whole = Math.round(seconds);
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
}

export function shorten(text: string, most: number): string {
  const letters = [...text];
  return letters.length > most ? `${letters.slice(0, most - 1).join('')}…` : text;
}

/** A name of letters, digits and hyphens, which a shell or LaTeX takes without quotes. */
export function plainFileName(name: string): string {
  const plain = name.replace(/[^\p{L}\p{M}\p{N}_]+/gu, '-').replace(/^-|-$/g, '');
  const letters = [...plain];
  // Its end says which figure it is.
  return letters.length > 60 ? [...letters.slice(0, 30), ...letters.slice(-30)].join('') : plain;
}
