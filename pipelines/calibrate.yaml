# yaml-language-server: $schema=../schemas/pipeline.schema.json
summary: >-
  Fits a floor plan, its scatterers and the equipment to sweeps or to a survey of levels, and gives the errors at links
  that it left out. "scatterflow calibrate" runs it.

stages:
  # For each position
  sweeps: { use: read-sweep }
  channel: { use: de-embed, from: sweeps }
  measured: { use: ifft, from: channel }

  # For each transmitter
  sample: { use: sample-positions, from: { measured: measured, sweep: channel } }
  links: { use: group-links, from: sample }

  # A loop of passes: find the links' ways, and fit the plan to them
  models: { use: model-links, from: { links: links, fit: fit } }
  fit: { use: fit-plan, from: { measured: links, models: models } }

  # A last pass predicts the links that each fold left out
  validation: { use: cross-validate, from: { measured: links, models: models, fit: fit } }
  checked: { use: predict-held-out, from: { links: links, tasks: validation } }

  # For the campaign
  analysis: { use: report-calibration, from: { measured: links, checked: checked, validation: validation } }
  results: { use: write-results, from: analysis }
  tables: { use: write-tables, from: analysis }
  report: { use: write-report, from: analysis }

repeat:
  fit: { most: 6, watch: stepDb, below: 0.5 }
