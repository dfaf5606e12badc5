# yaml-language-server: $schema=../schemas/pipeline.schema.json
summary: >-
  Predicts the coverage of the whole floor, from what calibrate wrote. "scatterflow predict --map" runs it.

stages:
  # For each transmitter
  model: { use: map-floor }

  # For the campaign
  analysis: { use: collect-maps, from: model }
  results: { use: write-results, from: analysis }
  tables: { use: write-tables, from: analysis }
  coverage: { use: write-coverage, from: analysis }
  report: { use: write-report, from: analysis }
