import { createHash } from 'node:crypto';

/** The folder in which a command keeps its own state. Its parent is an output folder, which no wildcard enters. */
export const STATE_FOLDER = '.scatterflow';

/** Windows takes these for devices, with any extension too (Microsoft, "Naming Files, Paths, and Namespaces"). */
const DEVICE = /^(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³])(?= *(\.|$))/i;
/** Of the 255 that most disks allow, a mark and an extension take the rest. */
const MOST_BYTES = 240;
const MARK = /-[\da-f]{8}$/;

/** The form in which the disks of Windows and macOS compare names: ς is σ there, and ß may be ss. */
export function nameOnDisk(name: string): string {
  return name.toUpperCase().toLowerCase().normalize('NFC');
}

export function isReservedName(name: string): boolean {
  return DEVICE.test(name) || /[. ]$|[<>:"|?*]/.test(name);
}

function withPlainLetters(name: string): string {
  return name.replace(/[^\p{L}\p{N} ._#+-]|^[. ]|[. ]$/gu, '_').slice(0, 100);
}

function portable(name: string): string {
  const letters = [...withPlainLetters(name.normalize('NFC')).replace(/\p{Cs}|[. ]$/gu, '_')];
  while (Buffer.byteLength(letters.join('')) > MOST_BYTES) letters.splice(-1, 1);
  return letters.join('').replace(/[. ]$/, '_').replace(DEVICE, '$1_');
}

function numbered(name: string, isTaken: (name: string) => boolean): string {
  let unique = name;
  for (let n = 2; isTaken(unique); n++) unique = `${name}-${n}`;
  return unique;
}

/** The names under which the first releases stored files, whether or not every disk can hold them. */
export function storedNamesFor(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    const unique = numbered(withPlainLetters(name), (each) => taken.has(each.toLowerCase()));
    taken.add(unique.toLowerCase());
    return unique;
  });
}

/** Makes names safe as file names on every system, and distinct there. Each keeps its stored name if that is both. */
export function fileNamesFor(names: readonly string[]): string[] {
  const stored = storedNamesFor(names);
  const taken = new Set(stored.map(nameOnDisk));
  const seen = new Set<string>();
  return stored.map((file, i) => {
    const [safe, isFirst] = [portable(names[i]), !seen.has(nameOnDisk(file))];
    seen.add(nameOnDisk(file));
    if (isFirst && safe === withPlainLetters(names[i])) return file;
    const unique = numbered(safe, (each) => taken.has(nameOnDisk(each)));
    taken.add(nameOnDisk(unique));
    return unique;
  });
}

/** A name with a mark of its own, so that it shares no other's file, and can be found again by that mark. */
export function markedName(name: string): string {
  return `${portable(name)}-${createHash('sha256').update(name.normalize('NFC')).digest('hex').slice(0, 8)}`;
}

export function isMarkedName(name: string): boolean {
  return MARK.test(name);
}

export interface Named {
  name: string;
  /** Another beside it would have the same file on a disk that ignores case. */
  isNamesake?: boolean;
}

/** Flags each whose name is an earlier one's on a disk that ignores case. */
export function withNamesakes<Item extends Named>(items: readonly Item[]): (Item & Named)[] {
  const firsts = new Map<string, string>();
  return items.map((item) => {
    const key = nameOnDisk(item.name);
    if (!firsts.has(key)) firsts.set(key, item.name);
    return firsts.get(key) === item.name ? item : { ...item, isNamesake: true };
  });
}

function fileNameOf(named: Named | string): string {
  const { name, isNamesake = false } = typeof named === 'string' ? { name: named } : named;
  const safe = portable(name);
  return safe === name.normalize('NFC') && !isNamesake ? safe : markedName(name);
}

/** Where a position's file goes within an output folder, without its extension. */
export function positionPath(transmitter: Named | string, position: Named | string): string {
  return `${fileNameOf(transmitter)}/${fileNameOf(position)}`;
}
