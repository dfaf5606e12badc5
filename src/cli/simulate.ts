import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { writeSyntheticCampaign, type Simulation } from '../data/simulate/campaign.js';
import { describeSystemError, SetupError, UserError } from '../input/errors.js';
import { EXIT } from './exit.js';
import { onInterrupts } from './interrupts.js';

export interface SimulateFlags extends Omit<Simulation, 'transmitters'> {
  transmitters?: number;
  instruments?: boolean;
  fault?: string[];
}

const USUAL_TRANSMITTERS = 6;

async function serveInstruments(folder: string, options: Simulation, faults: string[]): Promise<void> {
  const { startLaboratory } = await import('../data/simulate/instruments/laboratory.js');
  const { addresses, setUp, close } = await startLaboratory(folder, options, faults);
  const leaving = new AbortController();
  onInterrupts([() => leaving.abort()]);
  console.error(
    `A simulated analyser is at ${addresses.analyser}, and a scanner at ${addresses.scanner}, until Ctrl-C.`,
  );
  console.error(
    `The room is synthetic, with its true values in truth.json. In another terminal: scatterflow measure ${folder}`,
  );
  if (options.transmitters > 1) {
    console.error('tx1 is set up. To set up another, type its name here.');
    createInterface({ input: process.stdin, terminal: false, signal: leaving.signal }).on('line', (line) => {
      const number = Number(/^\s*(?:tx)?(\d+)\s*$/i.exec(line)?.[1]);
      const isKnown = number >= 1 && number <= options.transmitters;
      if (isKnown) setUp(number);
      console.error(isKnown ? `tx${number} is set up.` : `Type one of tx1 to tx${options.transmitters}.`);
    });
  }
  await once(leaving.signal, 'abort');
  close();
}

async function writeOrServe(folder: string, { instruments, fault = [], ...flags }: SimulateFlags): Promise<void> {
  const options = { ...flags, transmitters: flags.transmitters ?? (instruments ? 1 : USUAL_TRANSMITTERS) };
  if (instruments) await serveInstruments(folder, options, fault);
  else if (fault.length > 0) throw new SetupError('--fault does nothing by itself. Add --instruments.');
  else {
    const isNew = await writeSyntheticCampaign(folder, options);
    const what = `synthetic campaign of ${options.transmitters} x ${options.grid ** 2} sweeps with their rays`;
    console.error(`${folder} ${isNew ? 'now' : 'already'} holds a ${what}. Its true values are in truth.json.`);
  }
}

export async function simulate(folder: string, flags: SimulateFlags): Promise<number> {
  await writeOrServe(folder, flags).catch((error: unknown) => {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    throw new UserError(`Cannot write to ${folder}: ${describeSystemError(error)}. Give another folder.`);
  });
  return EXIT.done;
}
