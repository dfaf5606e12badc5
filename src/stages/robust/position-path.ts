import { digestOf } from '../../campaign/files.js';
import { fileNamesFor } from '../../results/file-name.js';

/** A name that had to be changed gets a mark of its own, so that two names never share a file. */
function safeName(name: string): string {
  const [safe] = fileNamesFor([name]);
  return safe === name ? name : `${safe}-${digestOf(name).slice(0, 8)}`;
}

/** Where a position's file goes within an output folder, without its extension. */
export function positionPath(transmitter: string, position: string): string {
  return `${safeName(transmitter)}/${safeName(position)}`;
}
