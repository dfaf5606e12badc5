import type { Step } from './plan.js';
import type { Rate } from './stage.js';
import type { RateNames } from './wiring.js';

const RATES: Rate[] = ['record', 'unit', 'run'];

function groups(steps: Step[]): { rate: Rate; members: Step[] }[] {
  return RATES.map((rate) => ({ rate, members: steps.filter((step) => step.rate === rate) })).filter(
    ({ members }) => members.length > 0,
  );
}

/** Ports are labelled only where a step has several. */
function wiresOf(steps: Step[]): { from: string; to: string; label?: string }[] {
  return steps.flatMap(({ id, from }) =>
    Object.entries(from).map(([port, feeder], _, all) => ({
      from: feeder,
      to: id,
      label: all.length > 1 ? port : undefined,
    })),
  );
}

export function toMermaid(steps: Step[], names: RateNames): string {
  // Numbered nodes, since a step may be named after one of Mermaid's keywords.
  const node = (id: string): string => `s${steps.findIndex((step) => step.id === id)}`;
  const text = (label: string): string => label.replace(/[^\p{L}\p{N} _-]/gu, (char) => `#${char.codePointAt(0)};`);
  return [
    'flowchart LR',
    ...groups(steps).flatMap(({ rate, members }) => [
      `  subgraph ${rate}["per ${names[rate]}"]`,
      ...members.map(({ id, use }) => `    ${node(id)}["${text(id)}<br>${text(use)}"]`),
      '  end',
    ]),
    ...wiresOf(steps).map(
      ({ from, to, label }) => `  ${node(from)} -->${label ? `|"${text(label)}"|` : ''} ${node(to)}`,
    ),
  ].join('\n');
}

export function toDot(steps: Step[], names: RateNames): string {
  const quote = JSON.stringify;
  return [
    'digraph pipeline {',
    '  rankdir=LR;',
    '  node [shape=box];',
    ...groups(steps).flatMap(({ rate, members }) => [
      `  subgraph cluster_${rate} {`,
      `    label="per ${names[rate]}";`,
      ...members.map(({ id, use }) => `    ${quote(id)} [label=${quote(`${id}\n${use}`)}];`),
      '  }',
    ]),
    ...wiresOf(steps).map(
      ({ from, to, label }) => `  ${quote(from)} -> ${quote(to)}${label ? ` [label=${quote(label)}]` : ''};`,
    ),
    '}',
  ].join('\n');
}
