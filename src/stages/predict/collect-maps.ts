import { median } from 'd3-array';
import { OF_MAP } from '../../present/display/map.js';
import { levelDbOf } from '../../results/calibration.js';
import { defineStage } from '../define.js';

export const collectMaps = defineStage({
  name: 'collect-maps',
  summary: "Gathers the transmitters' maps, and finds the best transmitter at each point.",
  inputs: { mapped: { type: 'floor-map' } },
  output: 'analysis',
  ...OF_MAP,

  gather(units) {
    const { frame, outline, measured } = units[0].mapped;
    const coverage = units.map(({ mapped }) => mapped.coverage);
    const best = new Uint16Array(frame.columns * frame.rows).map((_, point) =>
      coverage.reduce(
        (leader, each, t) => (levelDbOf(each, point) > levelDbOf(coverage[leader], point) ? t : leader),
        0,
      ),
    );
    const transmitters = coverage.map(({ transmitter: name, pathLossDb, sdDb, spreadNs }, t) => ({
      name,
      medianPathLossDb: median(pathLossDb) ?? NaN,
      medianSdDb: median(sdDb) ?? NaN,
      medianSpreadNs: median(spreadNs) ?? NaN,
      bestShare: best.filter((leader) => leader === t).length / best.length,
    }));
    return {
      method: 'map',
      transmitters: [],
      model: null,
      coverage,
      floorMap: { summary: { ...frame, transmitters }, best, outline, measured },
    };
  },
});
