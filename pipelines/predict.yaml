# yaml-language-server: $schema=../schemas/pipeline.schema.json
summary: >-
  Predicts the channel at a campaign's positions, from what calibrate wrote. It reads no measurement.
  "scatterflow predict" runs it.

stages:
  # For each position
  rays: { use: trace-rays }
  model: { use: apply-model, from: rays, plan: fitted }

  # For each transmitter
  predicted: { use: predict, from: model }

  # For the campaign
  analysis: { use: collect-predictions, from: predicted }
  results: { use: write-results, from: analysis }
  tables: { use: write-tables, from: analysis }
  coverage: { use: write-coverage, from: analysis }
  report: { use: write-report, from: analysis }
