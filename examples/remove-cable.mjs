// A stage of one's own: it takes the delay and the loss of an uncalibrated cable out of each sweep.
export default {
  name: 'remove-cable',
  summary: 'Takes the delay and loss of a cable out of a sweep.',
  inputs: { sweep: { type: 'sweep' } },
  output: 'sweep',
  options: {
    delay: { type: 'quantity', unit: 'ns', summary: 'The delay of the cable.' },
    loss: { type: 'quantity', unit: 'dB', default: '0 dB', summary: 'Its loss.' },
  },

  map({ sweep }, { delay, loss }) {
    const { startHz, stepHz, count } = sweep.tones;
    const gain = 10 ** (loss / 20);
    // New arrays, since other stages may be reading the same sweep.
    const re = new Float64Array(count);
    const im = new Float64Array(count);
    for (let k = 0; k < count; k++) {
      const angle = 2 * Math.PI * (startHz + k * stepHz) * delay * 1e-9;
      re[k] = gain * (sweep.re[k] * Math.cos(angle) - sweep.im[k] * Math.sin(angle));
      im[k] = gain * (sweep.re[k] * Math.sin(angle) + sweep.im[k] * Math.cos(angle));
    }
    return { ...sweep, re, im };
  },
};
