# yaml-language-server: $schema=../schemas/pipeline.schema.json
summary: >-
  The method of J. Saiz Gándara's thesis (Universidad de Cantabria, 2021): subtract the traced response from the
  measured one, and fit a line in dB. It needs traced path lengths that are right to a few millimetres.

stages:
  # For each position
  sweeps: { use: read-sweep }
  channel: { use: de-embed, from: sweeps }
  impulse: { use: ifft, from: channel, taper: none }
  measured: { use: normalize, from: impulse }
  rays: { use: read-rays }
  sampled: { use: sample-rays, from: { rays: rays, tones: sweeps } }
  traced-impulse: { use: ifft, from: sampled, taper: none }
  traced: { use: normalize, from: traced-impulse }
  residual: { use: subtract, from: { measured: measured, traced: traced } }

  # For each transmitter
  profiles: { use: average, from: { measured: measured, traced: traced, residual: residual, rays: rays } }
  windows:
    use: window
    from: profiles
    floor: -60 dB
    ranges: [[0 ns, 300 ns], [15 ns, 350 ns], [30 ns, 350 ns], [30 ns, 300 ns], [15 ns, 400 ns], [30 ns, 400 ns]]
  fits: { use: fit, from: windows, extent: 450 ns }
  spread: { use: delay-spread, from: profiles, floor: -60 dB, extent: 450 ns }

  # For the campaign
  campaign: { use: aggregate, from: { fits: fits, spread: spread } }
  analysis: { use: add-fits, from: campaign, start: 30 ns }
  results: { use: write-results, from: analysis }
  tables: { use: write-tables, from: analysis }
  report: { use: write-report, from: analysis }
