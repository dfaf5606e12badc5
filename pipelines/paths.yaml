# yaml-language-server: $schema=../schemas/pipeline.schema.json
summary: >-
  Uses the grid as an antenna array. It measures the delay, direction and gain of each specular path, takes them out,
  and fits the diffuse field that remains. It needs coordinates, and no rays; with rays, it lists the tracer's errors.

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
  sample: { use: sample-positions, from: { measured: measured, traced: traced, rays: rays, sweep: channel }, all: true }
  strong: { use: keep-strong-rays, from: rays }
  conditioned: { use: condition-sweeps, from: { profiles: profiles, sample: sample } }
  survey: { use: fit-tail, from: { profiles: profiles, sample: conditioned }, pooled: true }
  paths: { use: find-paths, from: { sample: conditioned, tail: survey, rays: strong } }
  tail: { use: fit-tail, from: { profiles: profiles, sample: paths }, pooled: true }
  sub-bands: { use: split-bands, from: { profiles: profiles, sample: conditioned } }

  # For the campaign, and then in a second pass for each transmitter that stands apart
  pooled-tails: { use: pool-tails, from: tail }
  refitted-tail: { use: refit-tail, from: { tail: tail, shared: pooled-tails } }
  wideband: { use: wideband, from: { tail: refitted-tail, sample: paths } }
  fading: { use: count-fading, from: { tail: refitted-tail, sample: paths } }

  # For the campaign
  analysis: { use: room-model, from: { tail: refitted-tail, wideband: wideband, fading: fading, bands: sub-bands } }
  results: { use: write-results, from: analysis }
  tables: { use: write-tables, from: analysis }
  report: { use: write-report, from: analysis }
