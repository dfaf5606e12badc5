# yaml-language-server: $schema=../schemas/pipeline.schema.json
summary: >-
  A measurement paper's table, as CSV and LaTeX: path loss, spreads, K and clusters beside 3GPP's values, and massive
  MIMO with the grid as the base station. It needs only sweeps.
extends: robust

stages:
  # For each transmitter
  sample: { all: if-room }
  kept: { use: keep-traced, from: { sweep: sampled, rays: rays } }
  links: { use: measure-links, from: { tail: tail, sample: conditioned, traced: kept, bands: sub-bands } }
  paths: { use: try-paths, from: { tail: tail, sample: conditioned, links: links } }
  channels: { use: stack-channels, from: { tail: tail, sample: conditioned, traced: kept } }

  # For the campaign, and then in a further pass for each user
  users: { use: choose-users, from: { links: links, analysis: analysis } }
  modelled: { use: model-channels, from: { channels: channels, users: users } }

  # For the campaign
  statistics:
    use: summarise-links
    from: { links: links, paths: paths, analysis: analysis }
    underPeak: 30 dB
    overNoise: 6 dB
  mimo: { use: mimo, from: { channels: modelled, users: users, analysis: statistics }, snr: 10 dB }
  results: { from: mimo }
  tables: { from: mimo }
  report: { from: mimo }
  latex: { use: write-latex, from: mimo }
