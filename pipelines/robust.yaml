# yaml-language-server: $schema=../schemas/pipeline.schema.json
summary: >-
  The default. It compares powers, never phases, so it is right when the tracer's walls are off, and it works without
  rays or line of sight. It corrects the usual faults of a laboratory, and needs no tuning.

stages:
  # For each position
  sweeps: { use: read-sweep }
  channel: { use: de-embed, from: sweeps }
  measured: { use: ifft, from: channel, taper: hann }
  rays: { use: read-rays }
  sampled: { use: sample-rays, from: { rays: rays, tones: sweeps } }
  traced: { use: ifft, from: sampled, taper: hann }

  # For each transmitter
  profiles: { use: average, from: { measured: measured, traced: traced, rays: rays } }
  sample: { use: sample-positions, from: { measured: measured, traced: traced, rays: rays, sweep: channel } }
  conditioned: { use: condition-sweeps, from: { profiles: profiles, sample: sample } }
  tail: { use: fit-tail, from: { profiles: profiles, sample: conditioned }, pooled: true }
  sub-bands: { use: split-bands, from: { profiles: profiles, sample: conditioned } }

  # For the campaign, and then in a second pass for each transmitter that stands apart
  pooled-tails: { use: pool-tails, from: tail }
  refitted-tail: { use: refit-tail, from: { tail: tail, shared: pooled-tails } }
  wideband: { use: wideband, from: { tail: refitted-tail, sample: conditioned } }
  fading: { use: count-fading, from: { tail: refitted-tail, sample: conditioned } }

  # For the campaign
  analysis: { use: room-model, from: { tail: refitted-tail, wideband: wideband, fading: fading, bands: sub-bands } }
  results: { use: write-results, from: analysis }
  tables: { use: write-tables, from: analysis }
  report: { use: write-report, from: analysis }
