summary: The robust pipeline, with a stage of one's own and a column from a formula.
extends: robust
modules: [remove-cable.mjs]
stages:
  cable: { use: remove-cable, after: sweeps, delay: 2 ns, loss: 1.5 dB }
  extra:
    use: formula
    after: analysis
    columns:
      qualityFactor: 2 * pi * 3.5 * reverberationNs
