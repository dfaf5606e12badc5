import { toDot, toMermaid } from '../graph/diagram.js';
import { loadPipeline, RATE_NAMES } from '../run/pipeline.js';
import { EXIT } from './exit.js';

export async function graph(pipeline: string, format: 'mermaid' | 'dot'): Promise<number> {
  const { plan } = await loadPipeline(pipeline);
  console.log((format === 'dot' ? toDot : toMermaid)(plan.steps, RATE_NAMES));
  return EXIT.done;
}
