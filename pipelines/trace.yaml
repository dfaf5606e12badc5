# yaml-language-server: $schema=../schemas/pipeline.schema.json
summary: >-
  Traces the rays of every position from the floor plan, and writes them as CSV files. "scatterflow trace" runs it.

stages:
  # For each position
  rays: { use: trace-rays, details: true }

  # For each transmitter
  files: { use: write-rays, from: rays }

  # For the campaign
  listed: { use: list-rays, from: files }
  report: { use: write-report, from: listed }
