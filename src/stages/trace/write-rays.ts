import { tracedTableText } from '../../data/rays/write-traced.js';
import { markedName, nameOnDisk } from '../../results/file-name.js';
import { defineStage } from '../define.js';

/** What `trace` writes beside the transmitters' folders. */
const FILES_BESIDE = ['rays.yaml', 'report.html', 'run.json'];

export const writeRays = defineStage({
  name: 'write-rays',
  summary: "Writes each position's rays as TRANSMITTER/POSITION.csv.",
  description:
    'The columns are `delay_ns,re,im`, and with `details` from `trace-rays`, the directions and interactions.',
  inputs: { rays: { type: 'rays' } },
  output: 'ray-files',
  keepsNoArrays: true,

  reduce(_, { transmitter, write }) {
    const fileOf = async (position: string): Promise<string> => {
      const [folder, name] = (await transmitter.pathOf(position)).split('/');
      return `${FILES_BESIDE.includes(nameOnDisk(folder)) ? markedName(transmitter.name) : folder}/${name}.csv`;
    };
    let carrierHz = NaN;
    let written: Promise<void> = Promise.resolve();
    return {
      add({ rays }, { name }) {
        carrierHz = rays.carrierHz;
        const text = tracedTableText(rays);
        written = written.then(async () => write(await fileOf(name), text));
        // A failure is thrown by finish.
        written.catch(() => undefined);
      },
      finish: () => written.then(() => ({ carrierHz })),
    };
  },

  merge: (parts) => ({ carrierHz: parts.map(({ state }) => state.carrierHz).find(Number.isFinite) ?? NaN }),
});
