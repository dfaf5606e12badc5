import { binNsOf } from '../../dsp/tones.js';
import { added } from '../../channel/tail/curve.js';
import { profileCsv } from '../../results/profile-csv.js';
import { defineStage } from '../define.js';

export const writeProfiles = defineStage({
  name: 'write-profiles',
  summary: 'Writes the improved power delay profile of each position, as profiles/TRANSMITTER/POSITION.csv.',
  inputs: { channel: { type: 'modelled-channel' } },
  isCuttable: true,
  keepsNoArrays: true,

  async map({ channel: { specular, tracedProfile, diffuseProfile } }, _, { transmitter, write }, position) {
    const { tones } = specular;
    const curves = {
      traced: tracedProfile,
      model: diffuseProfile,
      enhancedModel: added(tracedProfile, diffuseProfile),
    };
    const text = profileCsv({ tones, binNs: binNsOf(tones), isNormalized: false, ...curves });
    await write(`profiles/${await transmitter.pathOf(position.name)}.csv`, text);
  },
});
