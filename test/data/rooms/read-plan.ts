import { readFloorPlan } from '../../../src/data/rooms/read.js';
import { DataError } from '../../../src/input/errors.js';

export const MATERIALS = `materials:
  board: { itu: plasterboard, thickness: 0.1 }
  stone: { permittivity: 6, conductivity: 0.05, thickness: 30 cm }
`;

/** Reads plans/room.yaml, with the files that stand beside it. */
export const readPlan = (yaml, files = {}) =>
  readFloorPlan(Buffer.from(yaml), 'plans/room.yaml', async (path) => {
    const content = files[path.replace('plans/', '')];
    if (content === undefined) throw new DataError('there is no such file.');
    return Buffer.from(content);
  });

export const rounded = (value) => (Array.isArray(value) ? value.map(rounded) : Math.round(value * 1e6) / 1e6 + 0);
