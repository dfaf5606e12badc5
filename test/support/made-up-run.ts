import { thumbnailOf } from '../../src/dsp/thumbnail.js';
import { reportView } from '../../src/present/report/report-view.js';
import { declaredBy } from '../../src/run/declared.js';

export const HOSTILE = '=1+1,"</script><img src=x onerror=alert(1)>{a|b}\\';
export const BETA = 0.02;

const PLAN = {
  name: 'made-up',
  modules: [],
  steps: [
    { id: 'sweeps', use: 'read-sweep', rate: 'record', from: {}, options: {} },
    { id: 'impulse', use: 'ifft', rate: 'record', from: { sweep: 'sweeps' }, options: {} },
    { id: 'profiles', use: 'average', rate: 'unit', from: { measured: 'impulse' }, options: {} },
  ],
};

export function counts(values) {
  return { records: 0, rejected: 0, busyMs: 0, blockedMs: 0, queued: 0, capacity: 4, ...values };
}

/** One transmitter of an Analysis: rays on an exponential tail, which starts at `order` + 14 ns. */
function madeUpTransmitter(name, order, { positions = 9, bins = 801, hasRays = true, hasTail = true } = {}) {
  const direct = 14 + order;
  const curve = (at) => new Float64Array(bins).map((_, bin) => at(bin - direct));
  const fit = curve((x) => (x < 0 ? NaN : 1e-8 * Math.exp(-BETA * x)));
  const traced = curve((x) => (x >= 0 && x % 23 === 0 ? 1e-6 * Math.exp(-0.03 * x) : 1e-13));
  const diffuse = fit.map((power, bin) => (power || 0) * (1 + 0.3 * Math.sin(bin * bin)) + 1e-13);
  const measured = diffuse.map((power, bin) => power + traced[bin]);
  const enhanced = fit.map((power, bin) => (power || 0) + traced[bin]);
  const thumbnail = thumbnailOf(measured.map((power, bin) => power * (1.05 + Math.cos(bin ** 3))));
  const tail = { alpha: 0.01, betaPerNs: BETA, reverberationNs: 1 / BETA, r2: 0.9, share: 0.15, windowNs: [30, 400] };
  const intervals = { levelDb: -80, betaCi95: [0.019, 0.021], levelCi95: [-80.5, -79.5] };
  return {
    result: {
      ...{ name, positions, directDelayNs: direct, distanceM: 0.3 * direct, pathLossDb: 55 + order },
      ...{ meanExcessDelayNs: 20, rmsDelaySpreadNs: 30, coherenceBandwidthMHz: { at50: 20, at70: 8, at90: null } },
      ...(hasTail ? { diffuse: { ...tail, ...intervals } } : { diffuse: null, noDiffuseReason: 'only echoes' }),
    },
    curves: {
      ...{ tones: { startHz: 3e9, stepHz: 1e9 / bins, count: bins }, binNs: 1, isNormalized: false, measured },
      ...(hasRays && { traced, diffuse }),
      ...(hasTail && { fit, model: fit }),
      ...(hasRays && hasTail && { enhancedOwn: enhanced, enhancedModel: enhanced }),
    },
    positions: Array.from({ length: positions }, (_, index) => ({
      ...{ index, name: `p${index + 1}`, thumbnail },
      pathLossDb: 55 + order + index / positions,
    })),
  };
}

/** A made-up campaign: { analysis, results, provenance }. */
export function madeUpRun(names = ['tx1', 'tx2'], shape = {}) {
  const transmitters = names.map((name, order) => madeUpTransmitter(name, order, shape));
  const { diffuse } = transmitters[0].result;
  const model = diffuse && { ...diffuse, alphaSd: null, betaSdPerNs: null };
  const amplitudeDb = [-30, -20, -10, -5, 0, 5];
  const cdf = amplitudeDb.map((db) => 1 - Math.exp(-(10 ** (db / 10))));
  const fading = diffuse ? { amplitudeDb, measuredCdf: cdf, fits: [{ name: 'rayleigh', cdf }] } : undefined;
  const each = transmitters.map(({ result }) => result);
  const files = transmitters.flatMap(({ result, positions }) =>
    positions.map(({ name }) => `${result.name}/${name}.s2p`),
  );
  return {
    analysis: { method: 'robust', transmitters, model, fading },
    results: {
      formatVersion: 1,
      method: 'robust',
      transmitters: each,
      model,
      findings: [],
      warnings: [],
      rejected: [],
      failed: [],
    },
    provenance: {
      ...{ version: '1.2.3', startedAt: '2024-05-06T07:08:09Z' },
      campaign: { name: 'made-up hall', settings: { sweeps: { files: '{transmitter}/{position}.s2p' } } },
      pipeline: { name: PLAN.name, stages: PLAN.steps },
      inputs: Object.fromEntries(files.map((file) => [file, 'ab'.repeat(32)])),
    },
  };
}

export function viewOf(run) {
  return reportView(declaredBy([]), run, run.provenance);
}

export function startedEvent({ analysis }, changes = {}) {
  const transmitters = analysis.transmitters.map(({ result }) => ({ name: result.name, positions: result.positions }));
  return {
    type: 'started',
    campaign: 'made-up hall',
    plan: PLAN,
    declared: declaredBy([]),
    isWatching: false,
    transmitters,
    ...changes,
  };
}

/** The events of one transmitter; with `upTo`, only as far as that many positions. */
export function unitEvents({ result, positions, curves }, upTo = Infinity) {
  const seen = positions.slice(0, upTo);
  const steps = {
    sweeps: counts({ records: seen.length, busyMs: 30 }),
    impulse: counts({ records: seen.length, busyMs: 10 }),
  };
  return [
    { type: 'unit-started', worker: 'thread 1' },
    { type: 'positions', names: positions.map(({ name }) => name) },
    ...seen.map((position) => ({ type: 'position', position })),
    { type: 'running-mean', positions: seen.length, binNs: 1, measured: curves.measured, traced: curves.traced },
    { type: 'counts', steps },
    ...(upTo === Infinity ? [{ type: 'unit-done', outcome: 'computed' }] : []),
  ].map((event) => ({ ...event, transmitter: result.name }));
}

export function allEvents(run) {
  const { analysis, results } = run;
  return [
    startedEvent(run),
    { type: 'workers', names: ['thread 1'] },
    ...analysis.transmitters.flatMap((transmitter) => unitEvents(transmitter)),
    { type: 'analysis', analysis, results, isFinal: true },
    { type: 'ended', outcome: 'done' },
  ];
}
