import { binNsOf } from '../../dsp/tones.js';
import { powerToDb } from '../../dsp/units.js';
import { defineStage } from '../define.js';
import { positionPath } from './position-path.js';

function showDb(power: number): string {
  return power > 0 ? powerToDb(power).toFixed(4) : 'NaN';
}

export const writeProfiles = defineStage({
  name: 'write-profiles',
  summary: 'Writes the improved power delay profile of each position, as profiles/TRANSMITTER/POSITION.csv.',
  inputs: { channel: { type: 'modelled-channel' } },

  async map({ channel: { specular, tracedProfile, diffuseProfile } }, _, { transmitter, write }, position) {
    const binNs = binNsOf(specular.tones);
    let text = 'delay_ns,traced_db,model_db,enhanced_model_db\n';
    for (const [bin, traced] of tracedProfile.entries()) {
      const diffuse = diffuseProfile[bin];
      text += `${(bin * binNs).toFixed(6)},${showDb(traced)},${showDb(diffuse)},${showDb(traced + diffuse)}\n`;
    }
    await write(`profiles/${positionPath(transmitter.name, position.name)}.csv`, text);
  },
});
