# yaml-language-server: $schema=../schemas/pipeline.schema.json
summary: >-
  The default. It compares powers, never phases, so it is right when the tracer's walls are off, and it works without
  rays or line of sight. It has nothing to tune.

stages:
  # For each position
  sweeps: { use: read-sweep }
  channel: { use: de-embed, from: sweeps }
  measured: { use: ifft, from: channel, taper: hann }
  rays: { use: read-rays }
  sampled: { use: sample-rays, from: { rays: rays, tones: sweeps } }
  traced: { use: ifft, from: sampled, taper: hann }

  # For each transmitter
  profiles: { use: average, from: { measured: measured, traced: traced } }
  sample: { use: sample-positions, from: { measured: measured, traced: traced, rays: rays, sweep: channel } }
  tail: { use: fit-tail, from: { profiles: profiles, sample: sample } }
  wideband: { use: wideband, from: { tail: tail, sample: sample } }
  fading: { use: count-fading, from: { tail: tail, sample: sample } }

  # For the campaign
  analysis: { use: room-model, from: { tail: tail, wideband: wideband, fading: fading } }
  results: { use: write-results, from: analysis }
  tables: { use: write-tables, from: analysis }
  report: { use: write-report, from: analysis }
