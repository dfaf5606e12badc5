import type { Point, Room } from './room.js';

const metres = (value: number): number => Number(value.toFixed(6));

/** A thick, lossy slab that reflects as strongly at right angles. The synthetic walls do so at every angle. */
function materialText(name: string, reflection: number): string {
  const permittivity = ((1 - reflection) / (1 + reflection)) ** 2;
  return `  ${name}: { permittivity: ${Number(permittivity.toFixed(2))}, conductivity: 0.2, thickness: 0.3 }\n`;
}

/** A box as a room.yaml. */
export function floorPlanText([x, y, z]: Room): string {
  const [west, east, south, north] = [x.lowM, x.highM, y.lowM, y.highM].map(metres);
  return `# The room of a synthetic campaign, with its walls where the rays in traced/ have them.
materials:
${materialText('end', x.reflection)}${materialText('side', y.reflection)}${materialText('slab', z.reflection)}\
floor: { z: ${metres(z.lowM)}, material: slab }
ceiling: { z: ${metres(z.highM)}, material: slab }
walls:
  - { from: [${west}, ${south}], to: [${east}, ${south}], material: side }
  - { from: [${east}, ${south}], to: [${east}, ${north}], material: end }
  - { from: [${east}, ${north}], to: [${west}, ${north}], material: side }
  - { from: [${west}, ${north}], to: [${west}, ${south}], material: end }
`;
}

export const FROM_PLAN = `# The same synthetic sweeps, with the rays traced from the floor plan.
sweeps:
  files: measured/{transmitter}/{position}.s2p
  parameter: S21
antennas: { transmit: antenna.csv, receive: antenna.csv }
positions: { file: positions.csv }
transmitters: { file: transmitters.csv }
room: { file: room.yaml }
`;

export function transmittersText(places: readonly Point[]): string {
  const rows = places.map((place, i) => `tx${i + 1},${place.map(metres).join(',')}\n`);
  return `transmitter,x (m),y (m),z (m)\n${rows.join('')}`;
}
