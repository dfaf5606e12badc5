import { group as groupBy } from 'd3-array';
import { isPerUnit, passNumbers } from './passes.js';
import { wiresOf, type Step } from './plan.js';
import type { Rate } from './stage.js';
import type { RateNames } from './wiring.js';

const RATES: Rate[] = ['record', 'unit', 'run'];

function groups(steps: Step[], names: RateNames): { id: string; title: string; members: Step[] }[] {
  const passes = [...groupBy(steps, ({ id }) => String(passNumbers(steps).get(id)))];
  return passes.flatMap(([pass, ofPass]) =>
    RATES.map((rate) => ({
      id: pass === '1' ? rate : rate + pass,
      title: `${passes.length > 1 ? `pass ${pass}, ` : ''}per ${names[rate]}`,
      members: ofPass.filter((step) => step.rate === rate),
    })).filter(({ members }) => members.length > 0),
  );
}

/** Ports are labelled only where a step has several. A wire into another pass is dashed. */
function arrowsOf(steps: Step[]): { from: string; to: string; label?: string; isDashed: boolean }[] {
  return steps.flatMap((step) =>
    wiresOf(step).map(({ port, from, isLoop }, _, all) => {
      const feeder = steps.find(({ id }) => id === from);
      const label = isLoop ? `${port}, up to ${feeder?.repeat?.most} rounds` : all.length > 1 ? port : undefined;
      return { from, to: step.id, label, isDashed: isLoop || (feeder?.rate === 'run' && isPerUnit(step)) };
    }),
  );
}

/** A line for each later pass and each loop. */
export function describePasses(steps: Step[]): string[] {
  const fed = groupBy(
    arrowsOf(steps).filter(({ isDashed }) => isDashed),
    ({ from }) => from,
  );
  return steps.flatMap(({ id, repeat }) => {
    const readers = fed
      .get(id)
      ?.map(({ to }) => to)
      .join(', ');
    if (readers === undefined) return [];
    if (!repeat) return `A further pass takes ${id} to ${readers}.`;
    const test = `${repeat.watch ?? 'it'} ${repeat.below === undefined ? `changes by no more than ${repeat.tolerance}` : `is below ${repeat.below}`}`;
    return `Further passes take ${id} to ${readers}, for up to ${repeat.most} rounds, until ${test}.`;
  });
}

export function toMermaid(steps: Step[], names: RateNames): string {
  // Numbered nodes, since a step may be named after one of Mermaid's keywords.
  const node = (id: string): string => `s${steps.findIndex((step) => step.id === id)}`;
  const text = (label: string): string => label.replace(/[^\p{L}\p{N} ,_-]/gu, (char) => `#${char.codePointAt(0)};`);
  return [
    'flowchart LR',
    ...groups(steps, names).flatMap(({ id, title, members }) => [
      `  subgraph ${id}["${title}"]`,
      ...members.map(({ id, use }) => `    ${node(id)}["${text(id)}<br>${text(use)}"]`),
      '  end',
    ]),
    ...arrowsOf(steps).map(
      ({ from, to, label, isDashed }) =>
        `  ${node(from)} ${isDashed ? '-.->' : '-->'}${label ? `|"${text(label)}"|` : ''} ${node(to)}`,
    ),
  ].join('\n');
}

export function toDot(steps: Step[], names: RateNames): string {
  const quote = JSON.stringify;
  return [
    'digraph pipeline {',
    '  rankdir=LR;',
    '  node [shape=box];',
    ...groups(steps, names).flatMap(({ id, title, members }) => [
      `  subgraph cluster_${id} {`,
      `    label="${title}";`,
      ...members.map(({ id, use }) => `    ${quote(id)} [label=${quote(`${id}\n${use}`)}];`),
      '  }',
    ]),
    ...arrowsOf(steps).map(({ from, to, label, isDashed }) => {
      const look = [label && `label=${quote(label)}`, isDashed && 'style=dashed'].filter(Boolean).join(', ');
      return `  ${quote(from)} -> ${quote(to)}${look && ` [${look}]`};`;
    }),
    '}',
  ].join('\n');
}
