/** The form in which names are compared. It ignores case, and whether an accent is a character of its own, as on macOS. */
export function foldName(name: string): string {
  return name.normalize('NFC').toLowerCase();
}

/** The same for the names of transmitters and positions, where `P07` is `p7`. */
export function foldNumberedName(name: string): string {
  return foldName(name).replace(/(?<!\d)0+(?=\d)/g, '');
}
