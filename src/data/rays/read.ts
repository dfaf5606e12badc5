import type { DataFile } from '../data-file.js';
import type { RayFile } from '../ray-file.js';
import { tracerFormatOf, type TracerFormat } from './detect.js';
import type { RaySettings } from './settings.js';
import { settleTable, settleTraced } from './settle.js';
import { readRayTable } from './table.js';
import type { TracedFile } from './traced-file.js';

type Reader = (file: DataFile, settings: RaySettings) => TracedFile | Promise<TracedFile>;

const TRACERS: Record<TracerFormat, { title: string; load: () => Promise<Reader> }> = {
  insite: { title: 'Wireless InSite', load: async () => (await import('./insite.js')).readInsite },
  winprop: { title: 'WinProp', load: async () => (await import('./winprop.js')).readWinprop },
  'qd-json': { title: 'NIST Q-D JSON', load: async () => (await import('./qd-json.js')).readQdJson },
  'qd-text': { title: 'NIST Q-D text', load: async () => (await import('./qd-text.js')).readQdText },
  arrays: { title: 'ray array', load: async () => (await import('./arrays.js')).readRayArrays },
};

const loaded: Partial<Record<TracerFormat, Promise<Reader>>> = {};

/** Reads a ray file of any format into the one phase convention, and keeps the links that the settings choose. */
export async function readRayFile(file: DataFile, settings: RaySettings): Promise<RayFile> {
  const format = tracerFormatOf(file);
  if (format === undefined) return settleTable(readRayTable(file, settings), settings);
  const read = await (loaded[format] ??= TRACERS[format].load());
  return settleTraced(await read(file, settings), settings);
}

/** The ray tracer that wrote a file; undefined for a plain table, a sweep, or arrays that are not paths. */
export async function detectRayFormat(file: DataFile): Promise<string | undefined> {
  const format = tracerFormatOf(file);
  if (format === 'arrays' && !(await (await import('./array-names.js')).holdsPaths(file))) return undefined;
  return format && TRACERS[format].title;
}
