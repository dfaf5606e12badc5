# yaml-language-server: $schema=../schemas/pipeline.schema.json
summary: >-
  Adds a measured room model (--model model.json) to ray files. It writes the improved power delay profiles, and
  synthetic channels of rays plus a random diffuse field as Touchstone files. It needs no sweeps.

stages:
  # For each position
  rays: { use: read-rays }
  model: { use: apply-model, from: rays }
  realisations: { use: realise, from: model, count: 1, seed: 1 }
  profiles: { use: write-profiles, from: model }

  # For each transmitter
  predicted: { use: predict, from: realisations }

  # For the campaign
  analysis: { use: collect-predictions, from: predicted }
  results: { use: write-results, from: analysis }
  tables: { use: write-tables, from: analysis }
  coverage: { use: write-coverage, from: analysis }
  report: { use: write-report, from: analysis }
